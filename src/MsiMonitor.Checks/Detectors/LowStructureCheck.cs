using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Texture;

namespace MsiMonitor.Checks.Detectors;

internal sealed class LowStructureOptions : CheckSettings
{
    /// <summary>An ion shows structure where its Moran's I reaches this.</summary>
    [Range(0.02, 0.9)]
    public double MinMoranI { get; set; } = 0.1;

    /// <summary>How many lines of tissue it takes to judge.</summary>
    [Range(8, 100_000)]
    public int Lines { get; set; } = 30;
}

/// <summary>In nearly all of the tissue so far, no ion shows any spatial structure.</summary>
internal sealed class LowStructureCheck(LowStructureOptions options) : Check(About, options)
{
    /// <summary>Moran's I must also be this many standard deviations above chance, because many ions are tried in many windows.</summary>
    private const double Certainty = 5;

    /// <summary>Structure in less than this share of the windows is an edge or a speck. Twice as much ends the symptom.</summary>
    private const double LeastShare = 0.2;

    /// <summary>Beyond this, every other window is dropped.</summary>
    private const int MaxWindows = 512;

    private static readonly CheckDefinition About = new(
        "low-structure",
        Severity.Warning,
        "the analytes have spread during washing or spraying, the region misses the tissue, or the signal is mostly noise.",
        "look at a few ion images now. If the sample is meant to be uniform, switch this check off for its method.",
        "dropout",
        "signal-loss",
        "matrix-dominance",
        "empty-pixels",
        "hot-spots",
        "structure-loss");

    private readonly List<(Onset Start, Signature[] Probes, double Best, bool HasStructure)> _windows = [];
    private int _stride = 1;

    public override Reading? OnLine(RunState run)
    {
        if (run.Structure.Current is { } window && window.LastLine % _stride == 0)
        {
            var hasStructure = window.Ions.Values.Any(ion => ion.Moran.I >= options.MinMoranI && ion.Moran.Z >= Certainty);
            _windows.Add((Onset.At(window.Start), window.Probes, window.Ions.Values.Max(ion => ion.Moran.I), hasStructure));
        }

        if (_windows.Count > MaxWindows)
        {
            var index = 0;
            _stride *= _windows.RemoveAll(_ => index++ % 2 == 1) > 0 ? 2 : 1;
        }

        return Judge(run, options.Lines) ?? OffTissue(run, 2 * options.Lines) ?? Reading.NotMeasurable(Remedies.TooLittleTissue);
    }

    /// <summary>A short run is judged at its end, if it had at least half the lines.</summary>
    public override Reading? OnEnd(RunState run) => OffTissue(run, options.Lines / 2) ?? Judge(run, options.Lines / 2);

    private static Reading? OffTissue(RunState run, int lines) =>
        run.TissueLines.Count == 0 && run.Catalogue.HasLearned && run.Raster.Lines >= lines && !run.MayBeAllMargin
        && !run.Section.Sample.Any(pixel => pixel.HadIons && run.Section.IsTissue(pixel.Signature))
            ? new(Judgement.Faulty, $"All {run.Raster.Lines} lines hold nothing but matrix ions.", Onset: new(0, null))
            { IsOfWholeRun = true }
            : null;

    private Reading? Judge(RunState run, int linesNeeded)
    {
        var windows = _windows.FindAll(window => run.Section.IsStillTissue(window.Probes));
        if (windows.Count == 0)
        {
            return null;
        }

        var lines = (windows.Count * _stride) + StructureHistory.WindowLines - 1;
        var (share, typical) = ((double)windows.Count(window => window.HasStructure) / windows.Count, windows.MedianOf(each => each.Best));
        return share < LeastShare && (lines < linesNeeded || run.MayBeAllMargin)
            ? Reading.NotMeasurable(run.MayBeAllMargin ? Remedies.MayBeMargin : Remedies.TooLittleTissue)
            : new Reading(
                Reading.Judge(share < LeastShare, isClear: share >= 2 * LeastShare),
                $"Some ion shows structure beyond chance in {share:0%} of {lines} lines of tissue (limit {LeastShare:0%}); "
                    + $"the best Moran's I is typically {typical:0.00}.",
                typical,
                windows[0].Start)
            { IsOfWholeRun = true };
    }
}
