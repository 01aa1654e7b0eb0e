using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>The shape of what has been acquired. An outline that was drawn freely follows the tissue; a rectangle may hold anything.</summary>
internal sealed class AcquiredArea
{
    private (long Low, long High) _ends;
    private int _flushLines;

    public int Lines { get; private set; }

    public int LinesInRegion { get; private set; }

    public int Width { get; private set; }

    /// <summary>Whether most lines have begun and ended where the one before did.</summary>
    public bool IsRectangular => _flushLines >= 0.8 * Lines;

    /// <summary>
    /// Whether all that has been seen could still be the margin before the section. Sections are about as tall as they are wide, and
    /// nobody leaves a margin of half that.
    /// </summary>
    public bool MayBeAllMargin => IsRectangular && Lines < Width / 2;

    /// <summary>Whether the lines so far may all be the section's first edge, which is often rougher and emptier than the rest.</summary>
    public bool MayBeAllEdge => MayBeAllMargin || Lines < Width / 3;

    public void Add(Line line)
    {
        LinesInRegion = line.Kind == LineKind.Adjacent ? LinesInRegion + 1 : 1;
        _flushLines += line.Kind == LineKind.FirstOfRegion || (line.Kind == LineKind.Adjacent && _ends == (line.Low, line.High)) ? 1 : 0;
        (Lines, Width, _ends) = (Lines + 1, Math.Max(Width, line.Count), (line.Low, line.High));
    }
}
