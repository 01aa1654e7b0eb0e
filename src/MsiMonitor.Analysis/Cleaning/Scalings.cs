using MathNet.Numerics.Statistics;
using MsiMonitor.Analysis.Features;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>Changes intensities and removes none. A scaling applies to the images of the columns given, or to all.</summary>
internal static class Scalings
{
    /// <summary>By each pixel's sum in the source, so that the features removed meanwhile still count.</summary>
    public static CleanedTable NormalizeTic(this CleanedTable table)
    {
        var normalization = new TicNormalization(table.Source);
        return table.Change(normalization.Step, (row, _, value) => normalization.Apply(row, value));
    }

    /// <summary>ln(1 + x), mirrored for the negative values that a baseline correction can leave.</summary>
    public static CleanedTable Log1p(this CleanedTable table, int[]? columns = null)
    {
        var chosen = (columns ?? table.Columns).ToHashSet();
        return table.Change(
            new TableStep("log1p", $"Took ln(1 + x) of {chosen.Count:N0} images."),
            (_, column, value) => chosen.Contains(column) ? (float)Math.CopySign(double.LogP1(Math.Abs(value)), value) : value);
    }

    public static CleanedTable CapAtPercentOfMaximum(this CleanedTable table, double percent, int[]? columns = null) =>
        Cap(table, columns, "cap", $"{percent}% of their maximum", peaks => peaks.Max() * percent / 100);

    /// <summary>The 75th percentile of the image's non-zero values, interpolated as in R and NumPy.</summary>
    public static CleanedTable CapAtUpperQuartile(this CleanedTable table, int[]? columns = null) => Cap(
        table,
        columns,
        "cap-q3",
        "their upper quartile",
        peaks => ArrayStatistics.QuantileCustomInplace(peaks, 0.75, QuantileDefinition.R7));

    private static CleanedTable Cap(CleanedTable table, int[]? columns, string step, string level, Func<double[], double> capOf)
    {
        var caps = new float[table.Source.Features];
        Array.Fill(caps, float.PositiveInfinity);
        var (chosen, lowered) = (columns ?? table.Columns, 0L);
        foreach (var column in chosen)
        {
            // A cap below zero would give every empty pixel a value.
            double[] peaks = [.. table.Peaks(column)];
            if (peaks.Length > 0 && (float)capOf(peaks) is > 0 and var cap)
            {
                (caps[column], lowered) = (cap, lowered + peaks.Count(peak => peak > cap));
            }
        }

        var summary = $"Capped {chosen.Length:N0} images at {level}, which lowered {lowered:N0} values.";
        return table.Change(new TableStep(step, summary), (_, column, value) => Math.Min(value, caps[column]));
    }
}
