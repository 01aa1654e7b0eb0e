using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Gain;

namespace MsiMonitor.Checks.Detectors;

internal sealed class MatrixLossOptions : CheckSettings
{
    /// <summary>The matrix ions must fall to this share of their earlier signal.</summary>
    [Range(0.01, 0.95)]
    public double Ratio { get; set; } = 0.4;
}

/// <summary>The matrix ions fall, and the tissue's ions do not fall with them.</summary>
internal sealed class MatrixLossCheck(MatrixLossOptions options) : GainFallCheck(About, options)
{
    private static readonly CheckDefinition About = new(
        "matrix-loss",
        Severity.Warning,
        "the matrix is subliming in the vacuum (DHAP, DAN and dithranol do so within hours), or it was applied unevenly.",
        "expect the tissue's signal to follow; shorten the run or recoat the slide, and use a steadier matrix for long runs.",
        "dropout",
        "saturation",
        "signal-loss",
        "structure-loss")
    {
        MimickedBy = ["stripes"],
    };

    public override int RaiseAfter => Fault is { IsMatrixBare: true } ? 3 : 5;

    protected override Reading? Judge(GainChange change)
    {
        if (change.Matrix is not { } matrix)
        {
            return null;
        }

        // Bright tissue suppresses the matrix ions. On it, only what they lose beyond the tissue's gain can be the slide's doing.
        var limit = Math.Log(options.Ratio);
        var suppression = change.IsMatrixBare ? 0 : Math.Max(0, change.Tissue?.Value ?? 0);
        var fellAlone = change.Fell == Fell.MatrixAlone && matrix.FellTo(limit - suppression, Certainty);
        return new Reading(
            Reading.Judge(fellAlone, isClear: matrix.Value > limit / 2),
            $"The matrix ions {(change.IsMatrixBare ? "beside" : "on")} the tissue are at {Math.Exp(matrix.Value):0%} "
                + $"of what they were {change.Lines} lines earlier (limit {options.Ratio:0%})"
                + (change.Tissue is { } tissue ? $", and the tissue's ions at {Math.Exp(tissue.Value):0%}." : "."),
            Math.Exp(matrix.Value))
        { Badness = -matrix.Value };
    }

    protected override bool FallsInMatrix(GainChange change) => true;

    protected override string Obstacle(RunState run) => Remedies.ForMatrix(run);
}
