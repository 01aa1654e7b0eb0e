using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Section;

namespace MsiMonitor.Checks.Summary;

/// <summary>The share of a run's tissue that no fault has touched.</summary>
internal static class UsableShare
{
    /// <summary>Over all kinds of scan that are checked. Null without tissue.</summary>
    /// <param name="unreadable">
    /// The share of unreadable spectra. They have no place, and are taken to lie on tissue as often as others.
    /// </param>
    public static double? Of(IEnumerable<(double Good, double Spoiled)> kinds, double unreadable)
    {
        var (good, spoiled) = kinds.Aggregate((Good: 0.0, Spoiled: 0.0), (sum, kind) => (sum.Good + kind.Good, sum.Spoiled + kind.Spoiled));
        return ((1 - unreadable) * good / (good + spoiled)).NullIfNaN();
    }

    /// <summary>One kind's tissue pixels, estimated from the model's sample to within about a hundredth.</summary>
    public static (double Good, double Spoiled) Count(IReadOnlyList<SampledPixel> sample, int pixels, PixelLabeller labeller)
    {
        var labels = sample.CountBy(pixel => labeller.LabelOf(pixel)).ToDictionary();
        var scale = (double)pixels / Math.Max(1, sample.Count);

        // A brief fault can fall between the pixels of the sample, and the run must not read as whole for that.
        var spoiled = Math.Max(labels.GetValueOrDefault(PixelLabel.Spoiled), labeller.Spoiled is [] ? 0 : 0.5);
        return (scale * labels.GetValueOrDefault(PixelLabel.Tissue), scale * spoiled);
    }
}
