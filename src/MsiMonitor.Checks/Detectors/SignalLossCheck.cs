using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks.Detectors;

internal sealed class SignalLossOptions : CheckSettings
{
    /// <summary>A step is a fall to this share of the signal of the lines right before.</summary>
    [Range(0.01, 0.95)]
    public double StepRatio { get; set; } = 0.5;

    /// <summary>A fade is a fall to this share of any earlier lines' signal. Lower than a step, since tissue differs more over a distance.</summary>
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
        "saturation");

    public override int RaiseAfter => SawStep ? 1 : 2;

    protected override Reading? Judge(SignalChange change)
    {
        var limit = Math.Log(change.IsStep ? options.StepRatio : options.FadeRatio);
        var seenBeside = FellBesideTissue(change, limit);
        if ((seenBeside ? change.MatrixBeside : change.Tissue ?? change.MatrixBeside) is not { Value: var fall })
        {
            return null;
        }

        return new Reading(
            Reading.Judge(seenBeside || FellOnTissue(change, limit), isClear: (change.MatrixBeside?.Value ?? fall) > limit / 2),
            $"The signal of like pixels is {Math.Exp(fall):0%} of what it was {Ago(change)} (limit {Math.Exp(limit):0%}).",
            Math.Exp(fall));
    }

    protected override string Obstacle(RunState run) => "The recent lines and the earlier ones have too few like pixels to compare.";

    private static bool FellOnTissue(SignalChange change, double limit) =>
        change.Tissue is { } tissue
        && tissue.FellTo(limit, Certainty)
        && change.TissueEverywhere <= limit / 2
        && !(change.Matrix?.Value > limit / 2);

    /// <summary>The bare matrix shows a fall most clearly. The tissue need only go along, to tell it from a loss of matrix.</summary>
    private static bool FellBesideTissue(SignalChange change, double limit) =>
        change.MatrixBeside is { } matrix
        && matrix.FellTo(limit, Certainty)
        && change.MatrixBesideEveryLine <= limit / 2
        && ((change.Tissue ?? change.AllTissue) is { } tissue ? tissue.Value <= Math.Min(0.75 * limit, matrix.Value / 2) : change.IsStep);
}
