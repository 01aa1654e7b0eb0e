using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Gain;

namespace MsiMonitor.Checks.Detectors;

internal sealed class SignalLossOptions : CheckSettings
{
    /// <summary>A step is a fall to this share of the gain of the lines right before.</summary>
    [Range(0.01, 0.95)]
    public double StepRatio { get; set; } = 0.45;

    /// <summary>A fade is a fall to this share of any earlier lines' gain. Tissue differs more over a distance.</summary>
    [Range(0.01, 0.95)]
    public double FadeRatio { get; set; } = 0.4;
}

/// <summary>The gain falls, at once or slowly, for the tissue's ions and the matrix's alike.</summary>
internal sealed class SignalLossCheck(SignalLossOptions options) : GainFallCheck(About, options)
{
    /// <summary>In pixels. A tear seldom keeps to the raster for longer, nor does a dim layer.</summary>
    private const double WiderThanTears = 40, WiderThanLayers = 56;

    private static readonly CheckDefinition About = new(
        "signal-loss",
        Severity.Critical,
        "a dirty source or ion optics, falling laser energy, a lost focus, or a failing detector.",
        "pause the run and check laser energy and focus on a spot beside the tissue; clean the source if that is weak too.",
        "dropout")
    {
        MimickedBy = ["stripes", "saturation"],
    };

    /// <summary>Without bare matrix to confirm it, a fall must outlast whatever anatomy could span so wide a line.</summary>
    public override int RaiseAfter => Fault switch
    {
        { IsMatrixBare: true } or { IsStep: true, Now.Width: >= WiderThanTears } => 2,
        { IsStep: true } or { Now.Width: >= WiderThanLayers } => 5,
        _ => 10,
    };

    protected override Reading? Judge(GainChange change)
    {
        if ((FallsInMatrix(change) ? change.Matrix : change.Tissue) is not { } fall)
        {
            return null;
        }

        var limit = Math.Log(change.IsStep ? options.StepRatio : options.FadeRatio);
        var seen = change.Fell == Fell.Both ? fall.Value : change.Shared ?? 0;
        var isFaulty = change.Fell == Fell.Both && fall.FellTo(limit, Certainty);
        return new Reading(
            Reading.Judge(isFaulty, isClear: seen > limit / 2),
            $"The gain is {Math.Exp(seen):0%} of what it was {change.Lines} lines earlier (limit {Math.Exp(limit):0%})"
                + (seen <= limit && !isFaulty ? ", but that is too uncertain for an alert." : "."),
            Math.Exp(seen))
        { Badness = seen / limit };
    }

    protected override bool FallsInMatrix(GainChange change) => change is { IsMatrixBare: true, Matrix: not null };

    protected override string Obstacle(RunState run) => run.Catalogue.HasLearned ? Remedies.TooLittleTissue : Remedies.NoPeaks;
}
