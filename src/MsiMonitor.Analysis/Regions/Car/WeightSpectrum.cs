using System.Runtime.Intrinsics;

namespace MsiMonitor.Analysis.Regions.Car;

/// <summary>A sum over W's eigenvalues, as one over nodes with weights.</summary>
internal sealed record Quadrature(double[] Nodes, double[] Weights);

/// <summary>The eigenvalues of one region's W: exactly, or as several independent estimates whose spread gives their error.</summary>
internal sealed record WeightSpectrum(double Lowest, double Highest, Quadrature[] Estimates)
{
    public const int Repeats = 4;

    private const int ColourSide = 4;
    private const int BlocksPerRepeat = ColourSide * ColourSide / FeatureBlock.Lanes;

    public static WeightSpectrum Exact(Neighbourhood w)
    {
        var values = SymmetricEigenvalues.Of(w.LowerTriangle());
        return new(values.Min(), values.Max(), [new(values, Array.ConvertAll(values, _ => 1.0))]);
    }

    /// <summary>Stochastic Lanczos quadrature (Ubaru, Chen and Saad 2017), on coloured probes.</summary>
    public static WeightSpectrum Approximate(Neighbourhood w, int seed, CancellationToken cancellation)
    {
        // The top eigenvalues lie about distance² / pixels apart, and m steps resolve 1 / m² there.
        var steps = (int)Math.Clamp(2 * Math.Sqrt(w.Pixels.Length) / w.Distance, 48, 320);
        var runs = new Quadrature[(Repeats * BlocksPerRepeat) + 1];
        Parallel.For(0, runs.Length, new ParallelOptions { CancellationToken = cancellation }, run =>
        {
            // The last run starts from ones, which lie close to the top eigenvector, only to find the highest eigenvalue.
            var start = run == runs.Length - 1
                ? Array.ConvertAll(w.Pixels, _ => Vector512<double>.One)
                : Probes.Draw(w.Pixels, ColourSide, run % BlocksPerRepeat * FeatureBlock.Lanes, (seed * runs.Length) + run);
            runs[run] = Lanczos(w, start, steps);
        });
        return new(runs.Min(run => run.Nodes.Min()), runs.Max(run => run.Nodes.Max()), [.. runs[..^1].Chunk(BlocksPerRepeat).Select(Join)]);
    }

    private static Quadrature Join(Quadrature[] parts) =>
        new([.. parts.SelectMany(part => part.Nodes)], [.. parts.SelectMany(part => part.Weights)]);

    private static Quadrature Lanczos(Neighbourhood w, Vector512<double>[] v, int steps)
    {
        Vector512<double>[] before = new Vector512<double>[v.Length], next = new Vector512<double>[v.Length];
        var sums = new Vector512<double>[v.Length + 1];
        var (alphas, betas) = (new Vector512<double>[steps], new Vector512<double>[steps]);
        var (length, beta) = (Normalise(v), Vector512<double>.Zero);
        for (var step = 0; step < steps; step++)
        {
            w.Multiply(v, next, sums);
            var alpha = alphas[step] = FeatureBlock.Dot(v, next);
            for (var i = 0; i < v.Length; i++)
            {
                next[i] -= (alpha * v[i]) + (beta * before[i]);
            }

            beta = betas[step] = Normalise(next);
            (before, v, next) = (v, next, before);
        }

        return Join([.. Enumerable.Range(0, FeatureBlock.Lanes).Select(lane => Solve(alphas, betas, length[lane], lane))]);
    }

    private static Quadrature Solve(Vector512<double>[] alphas, Vector512<double>[] betas, double length, int lane)
    {
        var (nodes, first) = (Array.ConvertAll(alphas, alpha => alpha[lane]), new double[alphas.Length]);
        first[0] = length;
        SymmetricEigenvalues.OfTridiagonal(nodes, Array.ConvertAll(betas, beta => beta[lane]), first);
        return new(nodes, Array.ConvertAll(first, component => component * component));
    }

    /// <summary>Returns the lengths. A vector that has run out of directions becomes zero, and adds only nodes of no weight.</summary>
    private static Vector512<double> Normalise(Span<Vector512<double>> v)
    {
        var length = Vector512.Sqrt(FeatureBlock.Dot(v, v));
        var isAlive = Vector512.GreaterThan(length, Vector512.Create(1e-7));
        var scale = isAlive & (Vector512<double>.One / length);
        foreach (ref var value in v)
        {
            value *= scale;
        }

        return isAlive & length;
    }
}
