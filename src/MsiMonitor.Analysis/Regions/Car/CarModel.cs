using System.Runtime.Intrinsics;

namespace MsiMonitor.Analysis.Regions.Car;

/// <summary>One feature's CAR fit at one distance.</summary>
/// <param name="AicError">The standard error that approximating the determinant adds to <paramref name="Aic"/>.</param>
/// <param name="IsAtBound">Whether the likelihood still rose where λ's range ends.</param>
internal sealed record CarFit(int Distance, double Lambda, RegionMeans Means, double Aic, double AicError, bool IsAtBound)
{
    public double P { get; } = Means.P;
}

/// <summary>
/// The conditional autoregressive model y = Xb + e, where e has the precision (I - λW) / s², by maximum likelihood as in spatialreg's
/// spautolm. W joins no two regions, so a feature comes down to y'y, y'Wy and one sum for each region, and each λ costs next to nothing.
/// </summary>
internal sealed class CarModel
{
    private const double ScanStep = 0.5;

    private readonly RegionSample _sample;
    private readonly Neighbourhood[] _regions;
    private readonly LogDeterminant? _determinant;

    public CarModel(RegionSample sample, int distance, ComparisonOptions options, CancellationToken cancellation)
    {
        (_sample, Distance) = (sample, distance);
        _regions = [.. sample.Regions.Select(region => new Neighbourhood(sample.Pixels[region.Range], distance))];
        var spectra = new WeightSpectrum[_regions.Length];
        Parallel.For(0, spectra.Length, new ParallelOptions { CancellationToken = cancellation }, i => spectra[i] =
            _regions[i].Pixels.Length <= options.ExactPixels
                ? WeightSpectrum.Exact(_regions[i])
                : WeightSpectrum.Approximate(_regions[i], options.Seed + i, cancellation));
        _determinant = _regions.Any(region => region.Links > 0) ? new LogDeterminant(spectra) : null;
    }

    public int Distance { get; }

    public int IsolatedPixels => _regions.Sum(region => region.Degrees.Count(degree => degree == 0));

    /// <summary>A fit for each lane; null for a feature that does not vary within its regions.</summary>
    public CarFit?[] Fit(FeatureBlock block)
    {
        var (lagged, sums) = (new Vector512<double>[block.Residuals.Length], new Vector512<double>[block.Residuals.Length + 1]);
        var lagSums = new Vector512<double>[_regions.Length];
        foreach (var (r, region) in _sample.Regions.Index())
        {
            _regions[r].Multiply(block.Residuals.AsSpan(region.Range), lagged.AsSpan(region.Range), sums);
            foreach (var value in lagged.AsSpan(region.Range))
            {
                lagSums[r] += value;
            }
        }

        var cross = FeatureBlock.Dot(block.Residuals, lagged);
        return
        [
            .. Enumerable.Range(0, FeatureBlock.Lanes).Select(lane => block.Squares[lane] > 0
                ? Fit(new Moments(block.Squares[lane], cross[lane], Array.ConvertAll(lagSums, sum => sum[lane])), block.MeansOf(lane))
                : null),
        ];
    }

    private CarFit Fit(Moments moments, double[] plainMeans)
    {
        var t = _determinant is null ? 0 : Minimise(t => Deviance(moments, t));
        var lambda = _determinant?.Lambda(t) ?? 0;
        var variance = Squares(moments, lambda) / _sample.Pixels.Length;
        var means = RegionMeans.Independent(
            [.. plainMeans.Select((mean, r) => mean - (lambda * moments.LagSums[r] / Information(r, lambda)))],
            [.. plainMeans.Select((_, r) => variance / Information(r, lambda))],
            double.PositiveInfinity);
        var aic = Deviance(moments, t) + (2 * (_regions.Length + 2));
        return new CarFit(Distance, lambda, means, aic, _determinant?.ErrorAt(t) ?? 0, Math.Abs(t) > LogDeterminant.Reach - ScanStep);
    }

    /// <summary>A scan finds the valley, of which there may be two, and repeated narrowing its floor.</summary>
    private static double Minimise(Func<double, double> deviance)
    {
        const double Reach = LogDeterminant.Reach;
        var best = Enumerable.Range(0, (int)(2 * Reach / ScanStep) + 1).Select(i => (i * ScanStep) - Reach).MinBy(deviance);
        var (low, high) = (Math.Max(-Reach, best - ScanStep), Math.Min(Reach, best + ScanStep));
        while (high - low > 1e-6)
        {
            var (left, right) = (double.Lerp(low, high, 0.382), double.Lerp(low, high, 0.618));
            (low, high) = deviance(left) < deviance(right) ? (low, right) : (left, high);
        }

        return (low + high) / 2;
    }

    /// <summary>Minus twice the log-likelihood, with b and s² at their best for this λ.</summary>
    private double Deviance(Moments moments, double t)
    {
        var n = _sample.Pixels.Length;
        return (n * (1 + Math.Log(Math.Tau * Squares(moments, _determinant?.Lambda(t) ?? 0) / n))) - (_determinant?.At(t) ?? 0);
    }

    /// <summary>r'(I - λW)r for the residuals r of generalised least squares.</summary>
    private double Squares(Moments moments, double lambda)
    {
        var squares = moments.Squares - (lambda * moments.Cross);
        for (var r = 0; r < _regions.Length; r++)
        {
            squares -= Math.Pow(lambda * moments.LagSums[r], 2) / Information(r, lambda);
        }

        return Math.Max(squares, 1e-15 * moments.Squares);
    }

    /// <summary>1'(I - λW)1 over one region.</summary>
    private double Information(int region, double lambda) => _regions[region].Pixels.Length - (lambda * _regions[region].Links);

    /// <summary>Of y less its regions' plain means: y'y, y'Wy, and each region's sum of Wy.</summary>
    private sealed record Moments(double Squares, double Cross, double[] LagSums);
}
