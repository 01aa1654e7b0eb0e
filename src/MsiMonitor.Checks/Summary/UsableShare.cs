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
        return (readable * good / (good + spoiled)).NullIfNaN();
    }
}
