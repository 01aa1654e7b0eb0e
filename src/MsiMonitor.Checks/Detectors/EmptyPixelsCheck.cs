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
    [Range(2, RecentLines.Capacity - 1)]
    public int Lines { get; set; } = 16;
}

/// <summary>For a long stretch, pixels without a single peak lie scattered over the tissue. Some methods give that by design.</summary>
internal sealed class EmptyPixelsCheck(EmptyPixelsOptions options) : Check(About, options)
{
    private const int MinPixels = 150;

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

    private bool _wasWhole;

    /// <summary>The symptom as it was seen while it could still have been the margin's, with the tissue that it was seen on.</summary>
    private readonly List<(Reading Reading, Signature[] Probes)> _deferred = [];

    public override int RaiseAfter => 4;

    public override int ResolveAfter => 4;

    public override int QuietLines => options.Lines;

    public override Reading OnLine(RunState run) => Judge(run, options.Lines);

    /// <summary>A short run is judged at its end, and so is one that never outgrew the doubt about its margin.</summary>
    public override Reading? OnEnd(RunState run) => Deferred(run) is { Length: var lines and > 0 } readings && lines >= RaiseAfter
        ? readings[^1] with { Onset = readings[0].Onset, IsConclusive = true }
        : run.Lines.Count < RecentLines.Capacity
            && Judge(run, options.Lines / 2) is { Judgement: not Judgement.NotMeasurable } reading
            ? reading with { IsConclusive = true }
            : null;

    private Reading[] Deferred(RunState run) =>
        IsActive ? [] : [.. _deferred.Where(each => run.Section.IsStillTissue(each.Probes)).Select(each => each.Reading)];

    /// <summary>
    /// Only gaps that the model has closed count, and only below a pixel with signal. Anything larger is a hole or a tear.
    /// </summary>
    private static (Line Line, int Pixels, int Empty) Count(Line above, Line line)
    {
        var (pixels, empty) = (0, 0);
        for (var i = 0; i < line.Signatures.Length; i++)
        {
            if (line.IsTissue(i) && !line.Signatures[i].IsEmpty && above.IndexAt(line[i].Along) is >= 0 and var j && above[j].Peaks > 0)
            {
                (pixels, empty) = (pixels + 1, empty + (line[i].Peaks == 0 ? 1 : 0));
            }
        }

        return (line, pixels, empty);
    }

    private Reading Judge(RunState run, int linesNeeded)
    {
        var window = run.Lines.LastWith(2 * MinPixels, options.Lines + 1);
        var lines = window.Zip(window.Skip(1), Count).Where(each => each is { Line.IsDark: false, Pixels: > 0 }).ToArray();
        var (pixels, empty) = (lines.Sum(line => line.Pixels), lines.Sum(line => line.Empty));
        if (lines.Length < linesNeeded || pixels < MinPixels || !run.Catalogue.HasLearned)
        {
            return Reading.NotMeasurable(Remedies.TooLittleTissue);
        }

        // A passing dropout fills a few lines and leaves the others whole. A sparse opening margin looks just like the symptom.
        var share = (double)empty / pixels;
        var isFaulty = share >= options.Share && lines.Count(line => line.Empty >= options.Share / 2 * line.Pixels) >= 0.6 * lines.Length;
        _wasWhole |= share < options.Share / 2;
        var reading = new Reading(
            Reading.Judge(isFaulty, isClear: share < options.Share / 2),
            $"{share:0%} of the tissue's pixels in {lines.Length} lines are empty, scattered among others that have signal "
                + $"(limit {options.Share:0%}).",
            share,
            Onset.At(lines.FirstOrDefault(line => line.Empty >= options.Share / 2 * line.Pixels, lines[0]).Line[0]));
        if (!isFaulty)
        {
            _deferred.Clear();
            return reading;
        }

        if (run.MayBeAllEdge && !_wasWhole)
        {
            _deferred.Add((reading, lines[^1].Line.Probes()));
            return Reading.NotMeasurable(Remedies.MayBeMargin);
        }

        return reading with { Onset = Deferred(run).FirstOrDefault()?.Onset ?? reading.Onset };
    }
}
