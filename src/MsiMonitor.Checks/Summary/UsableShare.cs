using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Section;

namespace MsiMonitor.Checks.Summary;

/// <summary>The share of a run's tissue that no fault has touched.</summary>
internal static class UsableShare
{
    /// <summary>From the model's sample of the pixels, so within about a hundredth. Null without tissue.</summary>
    public static double? Of(IReadOnlyList<SampledPixel> sample, RunFindings findings)
    {
        var labels = sample.CountBy(pixel => findings.Labeller.LabelOf(pixel)).ToDictionary();
        var (good, spoiled) = (labels.GetValueOrDefault(PixelLabel.Tissue), labels.GetValueOrDefault(PixelLabel.Spoiled));

        // An unreadable spectrum has no place, so it is taken to lie on tissue as often as the others do.
        var readable = 1 - ((double)findings.Unreadable / findings.Arrived);

        // A brief fault can fall between the pixels of a thinned sample, and the run must not read as whole for that.
        var isThinned = sample.Count < findings.Arrived - findings.Unreadable;
        var missed = good > 0 && spoiled == 0 && isThinned && findings.Labeller.Spoiled is [_, ..] ? 0.5 : 0;
        return (readable * good / (good + spoiled + missed)).NullIfNaN();
    }
}
