namespace MsiMonitor.Checks.Raster;

/// <summary>The last few raster lines, oldest first. The newest may still be growing.</summary>
internal sealed class RecentLines
{
    public const int Capacity = 32;

    private readonly List<Line> _lines = [];

    public int Count => _lines.Count;

    public Line Current => _lines[^1];

    public Line? Previous => Count > 1 ? _lines[^2] : null;

    /// <summary>
    /// Whether the current line has come as far as the lines before it suggest that it will. A line is known to have ended only when
    /// the next one starts, which may be a tile later; judging it here instead is prompt, and still depends on the pixels alone.
    /// </summary>
    public bool CurrentIsDue
    {
        get
        {
            if (Current is not { Kind: LineKind.Adjacent, Direction: not 0 and var direction } || 2 * Current.Count < _lines[^2].Count)
            {
                return false;
            }

            long End(int age) => direction > 0 ? _lines[^(age + 1)].High : -_lines[^(age + 1)].Low;

            // An outline that has wandered lately may pull in by a little more than that.
            var wander = 0L;
            for (var age = 1; age <= 4 && age + 1 < Count && _lines[^(age + 1)].Kind == LineKind.Adjacent; age++)
            {
                wander = Math.Max(wander, Math.Abs(End(age) - End(age + 1)));
            }

            return End(0) >= End(1) - Math.Min(2 * wander, _lines[^2].Count / 8);
        }
    }

    public void Add(Line line)
    {
        _lines.Add(line);
        if (Count > Capacity)
        {
            _lines.RemoveAt(0);
        }
    }

    public void RemoveAll(Predicate<Line> match) => _lines.RemoveAll(match);

    public Line[] Last(int count) => [.. _lines.TakeLast(count)];

    /// <summary>The last <paramref name="lines"/>, and as many more, up to <paramref name="maxLines"/>, as make up the pixels.</summary>
    public Line[] LastWith(int pixels, int lines = 1, int maxLines = Capacity)
    {
        var count = 0;
        for (; count < Math.Min(Count, maxLines) && (count < lines || pixels > 0); count++)
        {
            pixels -= _lines[^(count + 1)].Count;
        }

        return Last(count);
    }

    /// <summary>Up to <paramref name="count"/> last lines that lie side by side on the slide.</summary>
    public Line[] LastAdjacent(int count)
    {
        var lines = Last(count);
        var first = Array.FindLastIndex(lines, line => line.Kind != LineKind.Adjacent);
        return Count == 0 || Current.Kind == LineKind.Batch ? [] : lines[Math.Max(0, first)..];
    }
}
