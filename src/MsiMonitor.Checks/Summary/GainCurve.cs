using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Gain;

namespace MsiMonitor.Checks.Summary;

/// <summary>Puts the gain on the run's curves, as a multiple of what was typical before anything went wrong.</summary>
internal static class GainCurve
{
    /// <summary>Lines with less than this share of the widest one's tissue are mostly edge, which is anatomy.</summary>
    private const double GrazingShare = 0.5;

    /// <param name="firstFault">The spectrum at which the first fault began.</param>
    public static IEnumerable<LinePoint> Add(IEnumerable<LinePoint> points, IReadOnlyList<LineGain> gains, int firstFault)
    {
        var widest = gains.Where(gain => gain.Tissue is not null).GroupBy(gain => gain.Section)
            .ToDictionary(section => section.Key, section => section.Max(gain => gain.Width));
        bool IsWide(LineGain gain) => gain.Width >= GrazingShare * widest.GetValueOrDefault(gain.Section);

        LineGain[] lines =
        [
            .. gains.Select(gain => IsWide(gain) ? gain : gain with { Tissue = null })
                .Where(gain => gain.Tissue is not null || gain.IsMatrixBare),
        ];
        var healthy = Array.FindAll(lines, gain => gain.Start.Spectrum < firstFault);
        var typical = healthy.Count(gain => gain.Tissue is not null) >= 2 ? healthy : lines;
        var (tissue, matrix) = (typical.MedianOf(gain => gain.Tissue?.Value), typical.MedianOf(gain => gain.Matrix?.Value));
        var byLine = lines.ToDictionary(gain => gain.Line);
        return points.Select(point => byLine.GetValueOrDefault(point.Line) is { } gain
            && GainChange.SharedBy(gain.Tissue?.Value - tissue, gain.Matrix?.Value - matrix) is { } shared
                ? point with { Gain = Math.Exp(shared).NullIfNaN(), GainError = gain.Combined.Error }
                : point);
    }
}
