using MathNet.Numerics.Statistics;

namespace MsiMonitor.Analysis.Regions;

/// <summary>Tests and corrections on lists of p-values.</summary>
internal static class PValues
{
    public const double Level = 0.05;

    /// <summary>The q-values of Benjamini and Hochberg. Nulls stay null and do not count as tests.</summary>
    public static double?[] Adjust(IReadOnlyList<double?> p)
    {
        var order = Enumerable.Range(0, p.Count).Where(i => p[i] is not null).OrderBy(i => p[i]).ToArray();
        var (q, lowest) = (new double?[p.Count], 1.0);
        for (var rank = order.Length; rank > 0; rank--)
        {
            q[order[rank - 1]] = lowest = Math.Min(lowest, p[order[rank - 1]]!.Value * order.Length / rank);
        }

        return q;
    }

    /// <summary>That two lists have one mean. 1 where there is too little to tell.</summary>
    public static double PairedT(IReadOnlyList<(double Before, double After)> pairs)
    {
        var (mean, variance) = pairs.Select(pair => pair.After - pair.Before).MeanVariance();
        return pairs.Count < 2 || mean == 0 ? 1 : RegionMeans.Tail(mean * mean * pairs.Count / variance, 1, pairs.Count - 1);
    }

    /// <summary>That as many features become significant as cease to be, with the continuity correction of R's mcnemar.test.</summary>
    public static double McNemar(IReadOnlyList<(double Before, double After)> pairs)
    {
        var lost = pairs.Count(pair => pair is { Before: <= Level, After: > Level });
        var gained = pairs.Count(pair => pair is { Before: > Level, After: <= Level });
        var statistic = lost == gained ? 0 : Math.Pow(Math.Abs(lost - gained) - 1, 2) / (lost + gained);
        return RegionMeans.Tail(statistic, 1, double.PositiveInfinity);
    }
}
