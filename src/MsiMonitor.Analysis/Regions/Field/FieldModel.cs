using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace MsiMonitor.Analysis.Regions.Field;

/// <summary>A covariance (κ + L)^-ν + Noise · I, up to a factor: a smooth field and pixel noise.</summary>
internal sealed record FieldShape(double Kappa, double Nu, double Noise);

/// <summary>
/// The calibrated test: generalised least squares under the <see cref="FieldShape"/> of highest restricted likelihood. CAR has no term for
/// pixel noise, so it takes noise for a short range and understates the error. The shapes form one grid that all features share.
/// </summary>
internal sealed class FieldModel
{
    private const int ColourSide = 8;
    private const int Ranges = 14;
    private const double LargestKappa = 4;

    // The noise's variance goes from e^-7 to e^7 times the field's.
    private const double NoiseReach = 7;
    private const double NoiseStep = 0.25;

    private static readonly double[] Smoothnesses = [0.75, 1.25, 2, 3, 4];

    private readonly RegionSample _sample;
    private readonly LaplacianSpectrum _spectrum;
    private readonly Candidate[] _candidates;

    /// <param name="shapes">Those to choose from, in place of the grid.</param>
    public FieldModel(RegionSample sample, int seed, CancellationToken cancellation, IEnumerable<FieldShape>? shapes = null)
    {
        (_sample, _spectrum) = (sample, new LaplacianSpectrum(sample));
        var parallel = new ParallelOptions { CancellationToken = cancellation };
        const int Lanes = FeatureBlock.Lanes, ProbeBlocks = ColourSide * ColourSide / Lanes;
        var weights = new SpectralWeights[ProbeBlocks + ((sample.Regions.Count + Lanes - 1) / Lanes)];
        Parallel.For(0, weights.Length, parallel, i => weights[i] = _spectrum.Weigh(i < ProbeBlocks
            ? Probes.Draw(sample.Pixels, ColourSide, i * Lanes, (seed * ProbeBlocks) + i)
            : Indicators((i - ProbeBlocks) * Lanes)));

        double[] trace = [.. _spectrum.Nodes.Select((_, j) => weights.Take(ProbeBlocks).Sum(block => Vector512.Sum(block.Own[j])))];
        double[][][] design =
        [
            .. sample.Regions.Select((_, r) => weights[ProbeBlocks + (r / Lanes)].ByRegion
                .Select(nodes => Array.ConvertAll(nodes, weight => weight[r % Lanes]))
                .ToArray()),
        ];
        _candidates = [.. (shapes ?? Grid()).Select(shape => Prepare(shape, trace, design)).OfType<Candidate>()];
    }

    private double Freedom => _sample.Pixels.Length - _sample.Regions.Count;

    /// <summary>A fit for each lane; null for a feature that does not vary within its regions.</summary>
    public RegionMeans?[] Fit(FeatureBlock block)
    {
        var weights = _spectrum.Weigh(block.Residuals);
        var (best, lowest) = (new Candidate?[FeatureBlock.Lanes], Vector512.Create(double.MaxValue));
        var shifts = new Vector512<double>[_sample.Regions.Count];
        foreach (var candidate in _candidates)
        {
            // Where the squares are not positive this is NaN or minus infinity, and the second test turns it down.
            var squares = Solve(candidate, weights, shifts);
            var deviance = (Freedom * Vector512.Log(squares)) + Vector512.Create(candidate.LogDeterminants);
            var isBetter = Vector512.LessThan(deviance, lowest) & Vector512.GreaterThan(squares, default);
            lowest = Vector512.ConditionalSelect(isBetter, deviance, lowest);
            for (var lanes = isBetter.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                best[ulong.TrailingZeroCount(lanes)] = candidate;
            }
        }

        return [.. best.Select((candidate, lane) => candidate is null ? null : Describe(candidate, weights, block.MeansOf(lane), lane))];
    }

    /// <summary>The generalised residual sum of squares. <paramref name="shifts"/> gets each mean less the plain one.</summary>
    private static Vector512<double> Solve(Candidate candidate, SpectralWeights weights, Span<Vector512<double>> shifts)
    {
        Span<Vector512<double>> scores = stackalloc Vector512<double>[shifts.Length];
        for (var r = 0; r < scores.Length; r++)
        {
            scores[r] = Combine(weights.ByRegion[r], candidate.Inverse);
        }

        for (var r = 0; r < scores.Length; r++)
        {
            shifts[r] = Combine(scores, candidate.Covariance[r]);
        }

        return Combine(weights.Own, candidate.Inverse) - FeatureBlock.Dot(scores, shifts);
    }

    private static Vector512<double> Combine(ReadOnlySpan<Vector512<double>> vectors, double[] factors)
    {
        var sum = Vector512<double>.Zero;
        for (var j = 0; j < vectors.Length; j++)
        {
            sum += vectors[j] * factors[j];
        }

        return sum;
    }

    private RegionMeans Describe(Candidate candidate, SpectralWeights weights, double[] plainMeans, int lane)
    {
        var shifts = new Vector512<double>[plainMeans.Length];
        var covariance = Matrix<double>.Build.DenseOfRowArrays(candidate.Covariance) * (Solve(candidate, weights, shifts)[lane] / Freedom);
        double[] means = [.. plainMeans.Select((mean, r) => mean + shifts[r][lane])];
        return new(means, covariance.ToArray(), covariance.Inverse().ToArray(), Freedom);
    }

    private IEnumerable<FieldShape> Grid() =>
        from nu in Smoothnesses
        from range in Enumerable.Range(0, Ranges)
        let kappa = _spectrum.Finest * Math.Pow(LargestKappa / _spectrum.Finest, range / (Ranges - 1.0))

        // The field's variance on a large grid, whose eigenvalues lie about evenly.
        let variance = (Math.Pow(kappa + LaplacianSpectrum.Top, 1 - nu) - Math.Pow(kappa, 1 - nu)) / (LaplacianSpectrum.Top * (1 - nu))
        from step in Enumerable.Range(0, (int)(2 * NoiseReach / NoiseStep) + 1)
        select new FieldShape(kappa, nu, variance * Math.Exp((step * NoiseStep) - NoiseReach));

    private Candidate? Prepare(FieldShape shape, double[] trace, double[][][] design)
    {
        var inverse = new double[_spectrum.Nodes.Length];
        TensorPrimitives.Add<double>(_spectrum.Nodes, shape.Kappa, inverse);
        TensorPrimitives.Pow<double>(inverse, -shape.Nu, inverse);
        TensorPrimitives.Add<double>(inverse, shape.Noise, inverse);
        var logs = new double[inverse.Length];
        TensorPrimitives.Log<double>(inverse, logs);
        TensorPrimitives.Reciprocal<double>(inverse, inverse);

        var information = Matrix<double>.Build.Dense(
            design.Length, design.Length, (a, b) => TensorPrimitives.Dot<double>(design[Math.Min(a, b)][Math.Max(a, b)], inverse));
        try
        {
            var factor = information.Cholesky();
            var covariance = factor.Solve(Matrix<double>.Build.DenseIdentity(design.Length)).ToRowArrays();
            return new Candidate(inverse, covariance, TensorPrimitives.Dot<double>(trace, logs) + factor.DeterminantLn);
        }
        catch (ArgumentException)
        {
            // A shape so extreme that interpolation has cost its matrix the positive definiteness.
            return null;
        }
    }

    private Vector512<double>[] Indicators(int firstRegion)
    {
        var indicators = new Vector512<double>[_sample.Pixels.Length];
        foreach (var (lane, region) in _sample.Regions.Skip(firstRegion).Take(FeatureBlock.Lanes).Index())
        {
            indicators.AsSpan(region.Range).Fill(Vector512<double>.Zero.WithElement(lane, 1));
        }

        return indicators;
    }

    /// <param name="Inverse">1 / the covariance's eigenvalue, at each node.</param>
    /// <param name="Covariance">Of the regions' means, for a scale of 1.</param>
    /// <param name="LogDeterminants">log det of the covariance, and of X' times its inverse times X.</param>
    private sealed record Candidate(double[] Inverse, double[][] Covariance, double LogDeterminants);
}
