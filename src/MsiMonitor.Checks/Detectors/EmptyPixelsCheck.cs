using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class EmptyPixelsOptions : CheckSettings
{
    /// <summary>The share of the tissue's pixels that must be empty, each among others that are not.</summary>
    [Range(0.01, 0.9)]
    public double Share { get; set; } = 0.15;

    /// <summary>Over how many lines, or half as many when the run ends.</summary>
    [Range(2, RecentLines.Capacity)]
    public int Lines { get; set; } = 16;
}

/// <summary>For a long stretch, pixels without a single peak lie scattered over the tissue. Some methods give that by design.</summary>
internal sealed class EmptyPixelsCheck(EmptyPixelsOptions options) : Check(About, options)
{
    private const int MinPixels = 200;

    /// <summary>Beside pixels with this many peaks, an empty one is no accident of counting, and none lies in a sparse margin.</summary>
    private const int RichPeaks = 8;

    private static readonly CheckDefinition About = new(
        "empty-pixels",
        Severity.Warning,
        "few shots a pixel or a laser energy near the threshold, which may be intended; else patchy matrix, or a laser that misses shots.",
        "if this is usual for the method, switch the check off for it; otherwise use more shots or more energy, and look at the matrix.",
        "dropout",
        "signal-loss")
    {
        SpoilsEmptyOnly = true,
    };

    public override int ResolveAfter => 4;

    public override int QuietLines => options.Lines;

    public override Reading OnLine(RunState run) => Judge(run, options.Lines);

    public override Reading? OnEnd(RunState run) => run.Lines.Count < options.Lines ? Judge(run, options.Lines / 2) : null;

    private Reading Judge(RunState run, int linesNeeded)
    {
        var lines = Array.FindAll(run.Lines.LastWith(MinPixels, options.Lines), line => line is { IsDark: false, TissuePixels: > 0 });
        var counts = Array.ConvertAll(lines, Count);
        var (pixels, empty) = (counts.Sum(line => line.Pixels), counts.Sum(line => line.Empty));
        if (lines.Length < linesNeeded || pixels < MinPixels || !run.Catalogue.HasLearned)
        {
            return Reading.NotMeasurable(Remedies.TooLittleTissue);
        }

        // A tear along the raster, or a passing dropout, fills a few lines and leaves the others whole.
        var share = (double)empty / pixels;
        var isFaulty = share >= options.Share && counts.Count(line => line.Empty >= options.Share / 2 * line.Pixels) >= 0.75 * lines.Length;
        var isRich = counts.Sum(line => line.Rich) > (pixels - empty) / 2;
        return isFaulty && !isRich && run.MayBeAllEdge ? Reading.NotMeasurable(Remedies.MayBeMargin) : new Reading(
            Reading.Judge(isFaulty, isClear: share < options.Share / 2),
            $"{share:0%} of the tissue's pixels in {lines.Length} lines are empty, scattered among others that have signal "
                + $"(limit {options.Share:0%}).",
            share,
            Onset.At(lines[Array.FindIndex(counts, line => line.Empty > 0 || empty == 0)][0]));
    }

    /// <summary>Only the gaps that the model has closed count. A longer one is a hole or the background.</summary>
    private static (int Pixels, int Empty, int Rich) Count(Line line)
    {
        var (pixels, empty, rich) = (0, 0, 0);
        for (var i = 0; i < line.Signatures.Length; i++)
        {
            if (line.IsTissue(i) && !line.Signatures[i].IsEmpty)
            {
                (pixels, empty, rich) = (pixels + 1, empty + (line[i].Peaks == 0 ? 1 : 0), rich + (line[i].Peaks >= RichPeaks ? 1 : 0));
            }
        }

        return (pixels, empty, rich);
    }
}
