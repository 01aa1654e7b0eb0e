using MathNet.Numerics.Statistics;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>Agreement among raters on an interval scale: 1 if they always agree, 0 if they do no better than chance.</summary>
internal static class KrippendorffAlpha
{
    /// <summary>Null if no unit has two ratings, or all ratings are the same.</summary>
    /// <param name="units">The ratings that each unit was given. A unit with fewer than two says nothing, and is left out.</param>
    public static double? Of(IEnumerable<IReadOnlyList<double>> units)
    {
        // α = 1 - observed / expected disagreement. The mean squared difference within a set is twice its sample variance.
        var pairable = units.Where(unit => unit.Count > 1).ToList();
        var all = pairable.SelectMany(unit => unit).ToList();
        var alpha = 1 - (pairable.Sum(unit => unit.Count * unit.Variance()) / (all.Count * all.Variance()));
        return double.IsFinite(alpha) ? alpha : null;
    }
}
