using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Signal;

/// <summary>
/// Compares the recent lines with earlier ones at several distances: just before, which shows a step; some tens of lines before, which
/// shows a fade; and the first tissue of the run, which shows a decay over hours. Three checks read the same comparisons.
/// </summary>
internal sealed class SignalHistory(RecentLines lines, SampleComparer comparer)
{
    private const int RecentLineCount = 3;
    private const int RecentPixels = 96;
    private const int BlockLines = 8;

    private const int VotingLines = 6;

    /// <summary>The logarithm of the least fall of the matrix ions that anything can be said about.</summary>
    private const double TellingFall = -0.25;

    /// <summary>The first block with this many tissue pixels stands for the start of the run.</summary>
    private const int FirstBlockPixels = 128;

    /// <summary>The archived blocks to compare with, counted back from the newest, which overlaps the step's lines.</summary>
    private static readonly int[] BlockAges = [2, 3, 6];

    private readonly List<PixelSample> _blocks = [];
    private readonly Dictionary<PixelSample, SignalChange> _held = [];
    private readonly List<(int Line, double Share, double Weight)> _votes = [];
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

    /// <summary>
    /// How far the tissue has lately gone along with a falling matrix: about 1 when the instrument loses sensitivity, and about 0 when
    /// the slide loses matrix. Anatomy can fake either in one comparison, so all recent ones vote, and most of all those whose two sides
    /// are most alike. Null if none of them shows the matrix falling.
    /// </summary>
    public double? TissueFollowsMatrix
    {
        get
        {
            Refresh();
            return (_votes.Sum(vote => vote.Weight * vote.Share) / _votes.Sum(vote => vote.Weight)).NullIfNaN();
        }
    }

    /// <summary>The recent lines against a sample that a check has held on to, as it does while its alert fires.</summary>
    public SignalChange Since(PixelSample earlier)
    {
        Refresh();
        return _held[earlier] = _held.GetValueOrDefault(earlier) ?? comparer.Compare(_recent!, earlier, isStep: false);
    }

    /// <summary>Call when the current line has ended.</summary>
    public void Archive()
    {
        if (lines.Current.Number % BlockLines == 0)
        {
            _blocks.Add(new PixelSample(lines.Last(BlockLines)));
            _first ??= _blocks[^1].TissuePixels >= FirstBlockPixels ? _blocks[^1] : null;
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
        var span = recentLines.Length + BlockLines;
        var region = lines.Current.Kind == LineKind.Batch ? lines.Last(span) : lines.LastAdjacent(span);
        var before = region.SkipLast(recentLines.Length).ToArray();
        IEnumerable<SignalChange> step = before.Length < RecentLineCount
            ? []
            : [comparer.Compare(_recent, new(before), isStep: true) with { Edge = LastingEdge(before[^1], recentLines) }];
        var older = BlockAges.Where(age => age <= _blocks.Count).Select(age => _blocks[^age]).Append(_first).OfType<PixelSample>();
        _changes = [.. step, .. older.Distinct().Where(block => block.LastLine < recentLines[0].Number).Select(Since)];
        Vote();
    }

    private static LineStep? LastingEdge(Line before, Line[] recent) =>
        new[] { before.Step, recent[0].Step }.MinBy(step => step?.Size.Value) is { } edge
        && recent.Sum(line => Math.Max(0, line.Step?.Size.Value ?? 0)) < -edge.Size.Value / 2 ? edge : null;

    private void Vote()
    {
        _votes.RemoveAll(vote => vote.Line <= lines.Current.Number - VotingLines);
        foreach (var change in _changes)
        {
            if (change is { Matrix.Value: <= TellingFall and var matrix, Like.Tissue.Value: var tissue })
            {
                _votes.Add((lines.Current.Number, Math.Clamp(tissue / matrix, -0.5, 1.5), Math.Pow(change.LikeShare, 4)));
            }
        }
    }
}
