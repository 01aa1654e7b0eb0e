using MathNet.Numerics.Statistics;

namespace MsiMonitor.Analysis.ControlCharts;

/// <summary>What a guide set says is normal. If it is logarithmic, the mean and the SD are those of the natural logarithms.</summary>
internal sealed record Baseline(double Mean, double Sd, bool IsLogarithmic = false)
{
    /// <summary>Keeps a score finite, such as that of no signal at all on a logarithmic scale.</summary>
    private const double LargestScore = 1_000;

    /// <param name="guide">At least two values, all above 0 if the scale is logarithmic.</param>
    /// <param name="leastSd">Above 0. Keeps a guide set of nearly equal values from making every difference a signal.</param>
    public static Baseline Of(IEnumerable<double> guide, double leastSd, bool isLogarithmic = false)
    {
        var (mean, sd) = (isLogarithmic ? guide.Select(value => Math.Log(value)) : guide).MeanStandardDeviation();
        return new(mean, Math.Max(sd, leastSd), isLogarithmic);
    }

    /// <summary>How many standard deviations a value lies above the centre.</summary>
    public double Score(double value) =>
        Math.Clamp(((IsLogarithmic ? Math.Log(Math.Max(value, 0)) : value) - Mean) / Sd, -LargestScore, LargestScore);

    public double ValueAt(double score) =>
        IsLogarithmic ? Math.Min(Math.Exp(Mean + (score * Sd)), double.MaxValue) : Mean + (score * Sd);
}
