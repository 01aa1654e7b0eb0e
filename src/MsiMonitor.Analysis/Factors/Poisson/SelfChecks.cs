using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>The residuals' standard deviation in the bins of one modelled level, both in counts.</summary>
internal sealed record SpreadPoint(double Level, double Spread);

/// <summary>Whether the model's errors and p-values mean what they say. Null is what could not be measured.</summary>
/// <param name="SpreadExponent">Bland-Altman: the residuals grow with this power of the intensity, 0.5 if they are Poisson.</param>
/// <param name="PullWidth">Of (fitted - true) / error, in counts simulated from the model; 1 if the errors are right.</param>
/// <param name="NullDistance">The Kolmogorov-Smirnov distance from flat of the p-values in that simulation.</param>
/// <param name="ObservedDistance">The same for the real pixels' p-values.</param>
/// <param name="Doubts">Why the p-values cannot be trusted; empty if they can.</param>
internal sealed record SelfChecks(
    double? SpreadExponent,
    IReadOnlyList<SpreadPoint> Spread,
    double? PullMean,
    double? PullWidth,
    double? NullDistance,
    double? ObservedDistance,
    IReadOnlyList<string> Doubts)
{
    private const int SimulatedPixels = 2048;
    private const int MinBinsPerLevel = 50;

    /// <summary>Below so many counts, a residual is too coarse to show its spread.</summary>
    private const double LowestLevel = 4;

    /// <param name="isTrained">Whether the model was learned from these data. If not, a misfit is a finding and no fault.</param>
    public static SelfChecks Run(
        TiledMatrix values, Factorisation model, PixelErrors errors, double scale, bool isTrained, int seed, CancellationToken cancellation)
    {
        var spread = MeasureSpread(values, model, scale);
        double? exponent = spread.Length < 3
            ? null
            : Fit.Line([.. spread.Select(point => Math.Log(point.Level))], [.. spread.Select(point => Math.Log(point.Spread))]).B;
        var (pulls, simulated) = Simulate(model, scale, new Random(seed), cancellation);
        double? mean = pulls.Length < 30 ? null : pulls.Mean(), width = pulls.Length < 30 ? null : pulls.StandardDeviation();
        var (flat, observed) = (DistanceFromFlat(simulated), DistanceFromFlat(errors.P));
        (bool Holds, string Doubt)[] checks =
        [
            (exponent is not null, "the intensities span too little to show whether they are Poisson"),
            (exponent is null or (>= 0.4 and <= 0.6), $"the residuals grow with intensity to the power {exponent:0.00}, and not 0.5"),
            (Math.Abs(mean ?? 0) <= 0.2 && Math.Abs((width ?? 1) - 1) <= 0.15,
                $"simulated pulls have mean {mean:0.00} and width {width:0.00}"),
            (IsFlat(flat, simulated), "the p-values are not flat even in simulation, as with too few counts"),
            (!isTrained || IsFlat(observed, errors.P), "the pixels' p-values are not flat"),
        ];
        return new(exponent, spread, mean, width, flat, observed, [.. checks.Where(check => !check.Holds).Select(check => check.Doubt)]);
    }

    /// <summary>Within 0.1, or what chance gives once in a hundred times if that is more.</summary>
    private static bool IsFlat(double? distance, double[] p) => distance <= Math.Max(0.1, 1.63 / Math.Sqrt(p.Count(double.IsFinite)));

    private static double? DistanceFromFlat(double[] p)
    {
        double[] sorted = [.. p.Where(double.IsFinite).Order()];
        return sorted.Select((value, i) => (double?)(Math.Abs((value * sorted.Length) - i - 0.5) + 0.5) / sorted.Length).Max();
    }

    private static SpreadPoint[] MeasureSpread(TiledMatrix values, Factorisation model, double scale)
    {
        // One level for each power of two.
        var levels = new (double Sum, double Squares, long Bins)[64];
        Misfit.ForEachBin(values, model, (_, _, h, m) =>
        {
            if (m >= LowestLevel * scale)
            {
                ref var level = ref levels[Math.Min(levels.Length - 1, Math.ILogB(m / scale))];
                level = (level.Sum + m, level.Squares + ((double)(h - m) * (h - m)), level.Bins + 1);
            }
        });
        return
        [
            .. levels.Where(level => level is { Bins: >= MinBinsPerLevel, Squares: > 0 })
                .Select(level => new SpreadPoint(level.Sum / level.Bins / scale, Math.Sqrt(level.Squares / level.Bins) / scale)),
        ];
    }

    /// <summary>Draws counts from the model for some of its pixels, and fits their amounts again.</summary>
    private static (double[] Pulls, double[] P) Simulate(Factorisation model, double scale, Random random, CancellationToken cancellation)
    {
        var (rows, features) = (Math.Min(SimulatedPixels, model.Amounts.Rows), model.Spectra[0].Length);
        var truth = TiledMatrix.Of(rows, model.Components, (row, k) => model.Amounts[(int)((long)row * model.Amounts.Rows / rows), k]);
        var drawn = new TiledMatrix(rows, features);
        Misfit.ForEachBin(drawn, new(model.Spectra, truth), (row, i, _, m) => drawn[row, i] = (float)(scale * Draw(random, m / scale)));
        var fitted = PoissonEm.FitAmounts(drawn, model.Spectra, cancellation);
        var errors = PixelErrors.Of(drawn, fitted, scale, Array.ConvertAll(model.Spectra, _ => double.PositiveInfinity), cancellation);

        // An amount near zero cannot scatter below it, so only those well clear of it count.
        var pulls =
            from row in Enumerable.Range(0, rows)
            from k in Enumerable.Range(0, model.Components)
            where truth[row, k] > 4 * errors.Deviations[row, k]
            select (double)(fitted.Amounts[row, k] - truth[row, k]) / errors.Deviations[row, k];
        return ([.. pulls], errors.P);
    }

    private static double Draw(Random random, double mean) => mean switch
    {
        <= 0 => 0,
        < 1000 => MathNet.Numerics.Distributions.Poisson.Sample(random, mean),
        _ => Normal.Sample(random, mean, Math.Sqrt(mean)),
    };
}
