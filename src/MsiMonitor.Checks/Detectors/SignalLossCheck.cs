using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks.Detectors;

internal sealed class SignalLossOptions : CheckSettings
{
    /// <summary>A step is a fall to this share of the signal of the lines right before.</summary>
    [Range(0.01, 0.95)]
    public double StepRatio { get; set; } = 0.45;

    /// <summary>A fade is a fall to this share of any earlier lines' signal. Tissue differs more over a distance.</summary>
    [Range(0.01, 0.95)]
    public double FadeRatio { get; set; } = 0.4;
}

/// <summary>
/// All ions fall together, at once or slowly. Anatomy is ruled out three ways: only pixels of like composition are compared, the fall
/// must span the lines from end to end, and the matrix ions, if there are any, must fall too.
/// </summary>
internal sealed class SignalLossCheck(SignalLossOptions options) : SignalChangeCheck(About, options)
{
    private static readonly CheckDefinition About = new(
        "signal-loss",
        Severity.Critical,
        "a dirty source or ion optics, falling laser energy, a lost focus, or a failing detector.",
        "pause the run and check laser energy and focus on a spot beside the tissue; clean the source if that is weak too.",
        "dropout",
        "saturation")
    {
        MimickedBy = ["stripes", "matrix-loss"],
    };

    /// <summary>Without bare matrix to confirm it, a fade must outlast the thin edge of a section.</summary>
    public override int RaiseAfter => Fault switch
    {
        { IsStep: true } => 1,
        { } fade when FellBesideTissue(fade, Math.Log(options.FadeRatio)) => 2,
        _ => 5,
    };

    protected override Reading? Judge(SignalChange change, double? tissueFollows)
    {
        var limit = Math.Log(change.IsStep ? options.StepRatio : options.FadeRatio);
        var (fall, of) = change switch
        {
            _ when FellBesideTissue(change, limit) && TissueWentAlong(change, tissueFollows) => (change.MatrixBeside, "the bare matrix"),
            _ when FellInLikePixels(change, limit) => (change.Like!.Tissue, "comparable tissue"),
            _ when FellAtAnEdge(change, limit) => (change.Edge!.Size, "whole lines"),
            _ when FellThroughThreshold(change, limit) => (change.All!.Tissue, "all the tissue"),
            _ => (null, ""),
        };

        if ((fall ?? change.Like?.Tissue ?? change.MatrixBeside) is not { Value: var seen })
        {
            return null;
        }

        of = fall is not null ? of : change.Like is null ? "the bare matrix" : "comparable tissue";
        return new Reading(
            Reading.Judge(fall is not null, isClear: (change.MatrixBeside?.Value ?? seen) > limit / 2),
            $"The signal of {of} is {Math.Exp(seen):0%} of what it was {Ago(change)} (limit {Math.Exp(limit):0%}).",
            Math.Exp(seen));
    }

    protected override string Obstacle(RunState run) => "The recent lines and the earlier ones have too little comparable tissue.";

    private static bool FellInLikePixels(SignalChange change, double limit) =>
        change.Like is { } like
        && like.Tissue.FellTo(limit, Certainty)
        && like.Everywhere <= limit / 2
        && !(change.Matrix?.Value > limit / 2);

    /// <summary>Tissue that grows brighter hides part of a step from like pixels, but not from one line to the next.</summary>
    private static bool FellAtAnEdge(SignalChange change, double limit) =>
        change is { Edge: { } edge, Like: { } like }
        && edge.Size.FellTo(limit, Certainty)
        && edge.Highest <= limit / 4
        && like.Tissue.FellTo(0.6 * limit, Certainty)
        && !(change.Matrix?.Value > limit / 2);

    /// <summary>Near the detection threshold only bright pixels keep their composition, so like pixels understate a fall.</summary>
    private static bool FellThroughThreshold(SignalChange change, double limit) => change.Collapse is { } all
        ? !((change.MatrixBeside ?? all.Matrix)?.Value > limit)
        : change is { MatrixBeside: null, Like: { } like }
            && like.Matrix?.Value <= limit && like.Tissue.Value <= limit / 2 && change.All?.Everywhere <= 1.5 * limit;

    /// <summary>The bare matrix shows a fall most clearly, since it has no anatomy.</summary>
    private static bool FellBesideTissue(SignalChange change, double limit) =>
        change.MatrixBeside is { } matrix && matrix.FellTo(limit, Certainty) && change.MatrixBesideEveryLine <= limit / 2;

    /// <summary>The pace tells too, since matrix is lost slowly.</summary>
    private static bool TissueWentAlong(SignalChange change, double? tissueFollows) =>
        tissueFollows >= 0.5 || (change.IsStep && !(change.All?.Tissue.Value > change.MatrixBeside?.Value / 2));
}
