using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Signal;

/// <summary>
/// Compares the recent lines with earlier ones at several distances: just before, which shows a step; some tens of lines before, which
/// shows a fade; and the first tissue of the run, which shows a decay over hours. Three checks read the same comparisons.
/// </summary>
internal sealed class SignalHistory(RecentLines lines, IonCatalogue catalogue)
{
    private const int RecentLineCount = 3;
    private const int RecentPixels = 96;
    private const int BlockLines = 8;

    /// <summary>The first block with this many tissue pixels stands for the start of the run.</summary>
    private const int FirstBlockPixels = 128;

    /// <summary>The archived blocks to compare with, counted back from the newest, which overlaps the step's lines.</summary>
    private static readonly int[] BlockAges = [2, 3, 6];

    private readonly List<PixelSample> _blocks = [];
    private readonly Dictionary<PixelSample, SignalChange> _held = [];
    private PixelSample? _first;
    private PixelSample? _recent;
    private SignalChange[] _changes = [];

    /// <summary>The comparisons for the line being judged, nearest first.</summary>
    public IReadOnlyList<SignalChange> Changes
    {
        get
        {
            Refresh();
            return _changes;
        }
    }

    /// <summary>The recent lines against a sample that a check has held on to, as it does while its alert fires.</summary>
    public SignalChange Since(PixelSample earlier)
    {
        Refresh();
        return _held[earlier] = _held.GetValueOrDefault(earlier) ?? SignalChange.Between(_recent!, earlier, catalogue.Ions);
    }

    /// <summary>Call when the current line has ended.</summary>
    public void Archive()
    {
        if (lines.Current.Number % BlockLines == 0)
        {
            _blocks.Add(new PixelSample(lines.Last(BlockLines)));
            _first ??= _blocks[^1].Tissue.Length >= FirstBlockPixels ? _blocks[^1] : null;
            _blocks.RemoveRange(0, Math.Max(0, _blocks.Count - BlockAges[^1]));
        }
    }

    private void Refresh()
    {
        if (_recent?.LastLine == lines.Current.Number)
        {
            return;
        }

        var recentLines = lines.LastWith(RecentPixels, RecentLineCount, maxLines: BlockLines);
        _recent = new PixelSample(recentLines);
        _held.Clear();

        // Another section may simply be dimmer, so a step is looked for within one region only.
        var region = lines.Current.Kind == LineKind.Batch ? lines.Last(recentLines.Length + BlockLines) : lines.LastAdjacent(recentLines.Length + BlockLines);
        var before = region.SkipLast(recentLines.Length).ToArray();
        IEnumerable<SignalChange> step = before.Length < RecentLineCount ? [] : [Since(new PixelSample(before)) with { IsStep = true }];
        var older = BlockAges.Where(age => age <= _blocks.Count).Select(age => _blocks[^age]).Append(_first).OfType<PixelSample>().Distinct();
        _changes = [.. step, .. older.Where(block => block.LastLine < recentLines[0].Number).Select(Since)];
    }
}
