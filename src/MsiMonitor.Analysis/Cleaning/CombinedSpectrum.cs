using MathNet.Numerics.Statistics;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>The peaks of all pixels whose m/z round to the same value. Pixels that lack the peak do not count as zeros.</summary>
internal readonly record struct CombinedPeak(double Mz, double Mean, double Median, int Peaks);

internal static class CombinedSpectrum
{
    public const int DefaultDecimals = 3;

    /// <returns>In ascending m/z.</returns>
    public static List<CombinedPeak> Of(CleanedTable table, int decimals = DefaultDecimals) =>
    [
        .. table.Columns.GroupBy(column => Math.Round(table.Source.Mz[column], decimals)).OrderBy(same => same.Key)
            .Select(same => (Mz: same.Key, Peaks: same.SelectMany(table.Peaks).Select(peak => (double)peak).ToArray()))
            .Where(each => each.Peaks.Length > 0)
            .Select(each => new CombinedPeak(each.Mz, each.Peaks.Average(), ArrayStatistics.MedianInplace(each.Peaks), each.Peaks.Length)),
    ];
}
