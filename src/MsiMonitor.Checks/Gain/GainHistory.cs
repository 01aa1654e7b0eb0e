using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Gain;

/// <summary>
/// The gain of the run's lines. It sets the lines after a sharp drop against those before it, which shows a step; and the last three
/// against earlier ones at every distance back to the first tissue, which shows a fade over tens of lines or a decay over hours.
/// </summary>
internal sealed class GainHistory
{
    private const int RecentLines = 3;
    private const int NearestLines = 5;

    /// <summary>Lines further back are taken in longer stretches, by this factor, so that no passing anatomy becomes the measure.</summary>
    private const double Lengthening = 1.3;

    /// <summary>Beyond this, the older half is thinned.</summary>
    private const int MaxLines = 1024;

    /// <summary>A step is looked for in this many last lines, and makes this share of its fall between two of them.</summary>
    private const int StepLines = 7;
    private const double SharpShare = 0.67;

    private readonly List<LineGain> _lines = [];

    /// <summary>Those that could be measured, oldest first.</summary>
    public IReadOnlyList<LineGain> Lines => _lines;

    /// <summary>Null if the line being judged, or those before it, could not be measured.</summary>
    public GainLevel? Now { get; private set; }

    /// <summary>Nearest first.</summary>
    public IReadOnlyList<GainChange> Changes { get; private set; } = [];

    /// <summary>The same for the last line by itself, if it crossed tissue.</summary>
    public IEnumerable<GainChange> ChangesOfLastLine => Now is not null && _lines[^1] is { Tissue: not null } line
        ? Changes.Select(change => change with
        {
            Now = Now with { Tissue = line.Tissue, Matrix = line.Matrix, Background = line.Background?.Value },
        })
        : [];

    /// <summary>Takes the current line's gain, in place of what it was when the line was shorter.</summary>
    public void Put(Line line, LineGain? gain)
    {
        if (_lines is [.., var last] && last.Line == line.Number)
        {
            _lines.RemoveAt(_lines.Count - 1);
        }

        if (_lines.Count > MaxLines)
        {
            // The lines whose numbers are round in binary stay longest, since those are the ones on the run's curves.
            var (firstKept, oddest) = (_lines[MaxLines / 2].Line, _lines.Take(MaxLines / 2).Min(each => int.TrailingZeroCount(each.Line)));
            _lines.RemoveAll(each => each.Line < firstKept && int.TrailingZeroCount(each.Line) == oddest);
        }

        (Now, Changes) = (null, []);
        if (gain is not null)
        {
            _lines.Add(gain);
            Now = GainLevel.Of(_lines[^Math.Min(RecentLines, _lines.Count)..]);
            Changes = [.. Step(), .. Earlier().Select(then => new GainChange(Now, then))];
        }
    }

    /// <summary>Sets aside the tissue's gain of lines that seem to hold none, for as long as they do.</summary>
    public void Revise(Func<Signature[], bool> isStillTissue)
    {
        for (var i = 0; i < _lines.Count; i++)
        {
            var tissue = isStillTissue(_lines[i].Probes) ? _lines[i].AsMeasured : null;
            _lines[i] = tissue == _lines[i].Tissue ? _lines[i] : _lines[i] with { Tissue = tissue };
        }
    }

    /// <summary>The first line since which a figure has stayed more than a fifth of its way down.</summary>
    public Onset OnsetOf(GainChange fall, bool ofMatrix)
    {
        var (now, then) = ofMatrix ? (fall.Now.Matrix, fall.Then.Matrix) : (fall.Now.Tissue, fall.Then.Tissue);
        var (level, onset) = (double.Lerp(then!.Value.Value, now!.Value.Value, 0.2), _lines[^2].Start);
        for (var i = _lines.Count - 2; i >= 0 && _lines[i].Line > fall.Then.Line; i--)
        {
            var gain = (ofMatrix ? _lines[i].Matrix : _lines[i].Tissue)?.Value;
            if (gain >= level)
            {
                break;
            }

            onset = gain is null ? onset : _lines[i].Start;
        }

        return onset;
    }

    private static double Fall(Estimate? tissue, Estimate? matrix) => Math.Min(tissue?.Value ?? 0, matrix?.Value ?? 0);

    /// <summary>The lines since the steepest recent drop against those right before it, if that drop is most of their difference.</summary>
    private GainChange[] Step()
    {
        double Drop(int i) => Fall(_lines[i].Tissue - _lines[i - 1].Tissue, _lines[i].Matrix - _lines[i - 1].Matrix);

        var edge = Enumerable.Range(_lines.Count - StepLines, StepLines - 1)
            .Where(i => i >= RecentLines && _lines[i - RecentLines].Section == _lines[^1].Section)
            .OrderBy(Drop)
            .FirstOrDefault();
        return edge > 0
            && new GainChange(GainLevel.Of(_lines[edge..]), GainLevel.Of(_lines[(edge - RecentLines)..edge])) { IsStep = true } is var step
            && Drop(edge) <= SharpShare * Fall(step.Tissue, step.Matrix)
                ? [step]
                : [];
    }

    private IEnumerable<GainLevel> Earlier()
    {
        for (var (end, length) = (_lines.Count - RecentLines, (double)NearestLines); end >= 2; length *= Lengthening)
        {
            var start = Math.Max(0, end - (int)length);
            if (end - start >= length / 2)
            {
                yield return GainLevel.Of(_lines[start..end]);
            }

            end = start;
        }
    }
}
