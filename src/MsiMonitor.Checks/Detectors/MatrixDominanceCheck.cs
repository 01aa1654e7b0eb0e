using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Gain;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class MatrixDominanceOptions : CheckSettings
{
    /// <summary>By this factor the matrix ions must gain on the tissue's ions, between like pixels.</summary>
    [Range(1.1, 1000.0)]
    public double Factor { get; set; } = 4;

    /// <summary>A run is dominated from its start if matrix ions hold this share of the signal even on its brighter tissue.</summary>
    [Range(0.1, 1.0)]
    public double Share { get; set; } = 0.9;

    /// <summary>For this many lines across tissue the share must hold. The first lines of a section only graze it.</summary>
    [Range(1, 32)]
    public int Lines { get; set; } = 16;
}

/// <summary>The tissue's ions give way to the matrix's: either they fall while the matrix does not, or they never had a share.</summary>
internal sealed class MatrixDominanceCheck(MatrixDominanceOptions options) : GainFallCheck(About, options)
{
    private const int GrazingPixels = 12;

    private static readonly CheckDefinition About = new(
        "matrix-dominance",
        Severity.Warning,
        "too thick or too dry a matrix layer, poor extraction of the analytes, or a section that has lifted off.",
        "look at the slide where it began; if the tissue is there, change the matrix deposition before the next section.",
        "dropout",
        "saturation",
        "signal-loss")
    {
        MimickedBy = ["stripes"],
    };

    private bool _hasHadShare;

    /// <summary>A slow change must outlast a layer of tissue that yields little.</summary>
    public override int RaiseAfter => Fault is { IsStep: true } ? 3 : 12;

    public override Reading? OnLine(RunState run)
    {
        if (_hasHadShare || !run.Catalogue.Ions.Any(ion => ion.IsMatrix))
        {
            return base.OnLine(run);
        }

        // A line that only grazes the section has pixels that are half matrix, and one that misses it says nothing new.
        if (run.TissueLines.Count > 0 && run.Lines.Current.TissuePixels < Math.Min(GrazingPixels, run.Lines.Current.Count / 2))
        {
            return null;
        }

        var lines = run.TissueLines.Last(options.Lines);
        var share = lines.SelectMany(line => line.Indices(onTissue: true), (line, i) => line[i]).Where(pixel => pixel.MatrixSignal > 0)
            .Select(pixel => pixel.MatrixSignal / pixel.TrackedSignal)
            .Quantile(0.25);
        var judgement = Reading.Judge(share >= options.Share, isClear: share < options.Share * options.Share);
        _hasHadShare = judgement == Judgement.Clear && !IsActive;
        return double.IsNaN(share) || (lines.Length < options.Lines && judgement != Judgement.Clear)
            ? Reading.NotMeasurable(Remedies.TooLittleTissue)
            : judgement == Judgement.Faulty && run.MayBeAllMargin && !run.Section.HasBackground
                ? Reading.NotMeasurable(Remedies.MayBeMargin)
            : new Reading(
                judgement,
                $"Matrix ions hold {share:0%} or more of the signal in three of four tissue pixels (limit {options.Share:0%}).",
                Onset: Onset.At(lines[0][0]));
    }

    protected override Reading? Judge(GainChange change)
    {
        if (change is not { Tissue: { } tissue, Matrix: { } matrix } || !(change.IsLikeTissue || IsActive))
        {
            return null;
        }

        var (limit, balance) = (-Math.Log(options.Factor), tissue - matrix);
        var gaveWay = change.Fell == Fell.TissueAlone && balance.FellTo(limit, Certainty) && tissue.Value <= limit / 2;
        return new Reading(
            Reading.Judge(gaveWay, isClear: balance.Value > limit / 2),
            $"Matrix over tissue signal is {Math.Exp(-balance.Value):0.0} times what it was {change.Lines} lines earlier "
                + $"(limit {options.Factor:0.#}); the tissue's ions are at {Math.Exp(tissue.Value):0%}.",
            Math.Exp(-balance.Value))
        { Badness = -balance.Value };
    }

    protected override bool FallsInMatrix(GainChange change) => false;

    protected override string Obstacle(RunState run) => Remedies.ForMatrix(run);
}
