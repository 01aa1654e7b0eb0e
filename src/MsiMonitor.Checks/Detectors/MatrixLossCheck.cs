using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks.Detectors;

internal sealed class MatrixLossOptions : CheckSettings
{
    /// <summary>The matrix ions must fall to this share of their earlier signal.</summary>
    [Range(0.01, 0.95)]
    public double Ratio { get; set; } = 0.4;
}

/// <summary>The matrix ions fall, and the tissue's ions do not fall with them.</summary>
internal sealed class MatrixLossCheck(MatrixLossOptions options) : SignalChangeCheck(About, options)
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

    public override int RaiseAfter => 3;

    protected override Reading? Judge(SignalChange change, double? tissueFollows)
    {
        // Lines that grazed the section had pixels that were half bare, and so richer in matrix than any tissue.
        if (change.Matrix is not { } matrix || (change.MatrixBeside is null && change.Earlier.Width < 0.6 * change.Recent.Width))
        {
            return null;
        }

        var limit = Math.Log(options.Ratio);
        var tissue = change.Like?.Tissue.Value;

        // Bright tissue suppresses the matrix ions. Only what they lose beyond the tissue's gain can be the slide's doing.
        var suppression = change.MatrixBeside is null ? Math.Max(0, tissue ?? 0) : 0;
        var fellAlone = matrix.FellTo(limit - suppression, Certainty)
            && (tissueFollows is { } share ? share < 0.5 : !(change.All?.Tissue.Value <= matrix.Value / 2));
        return new Reading(
            Reading.Judge(fellAlone, isClear: matrix.Value > limit / 2),
            $"The matrix ions {(change.MatrixBeside is null ? "on" : "beside")} the tissue are at {Math.Exp(matrix.Value):0%} "
                + $"of what they were {Ago(change)} (limit {options.Ratio:0%})"
                + (tissue is { } own ? $", and the tissue's ions at {Math.Exp(own):0%}." : "."),
            Math.Exp(matrix.Value));
    }

    protected override string Obstacle(RunState run) => MatrixObstacle(run);
}
