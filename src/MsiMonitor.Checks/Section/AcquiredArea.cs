using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>
/// The shape of what has been acquired. An outline that was drawn freely follows the tissue; a rectangle may hold anything.
/// </summary>
/// <param name="declaredLines">How many lines the file says there will be, if it says.</param>
internal sealed class AcquiredArea(Func<int?> declaredLines)
{
    private (long Low, long High) _ends;
    private int _flushLines;

    public int Lines { get; private set; }

    public int LinesInRegion { get; private set; }

    public int Width { get; private set; }

    /// <summary>Whether most lines have begun and ended where the one before did.</summary>
    public bool IsRectangular => _flushLines >= 0.8 * Lines;

    /// <summary>How many lines could lie before the section.</summary>
    public int WidestMargin => IsRectangular ? (int)(0.6 * ExpectedLines) : 0;

    public bool MayBeAllMargin => Lines < WidestMargin;

    /// <summary>Whether the lines so far may all be the section's first edge, which is often rougher and emptier than the rest.</summary>
    public bool MayBeAllEdge => MayBeAllMargin || Lines < ExpectedLines / 2;

    /// <summary>
    /// Failing a declaration, a run is taken to be as long as it is wide. A tile may declare only its own lines, and a file may count from
    /// the slide's corner.
    /// </summary>
    private int ExpectedLines => declaredLines() is { } declared && declared > Lines ? Math.Min(declared, 4 * Width) : Width;

    public void Add(Line line)
    {
        LinesInRegion = line.Kind == LineKind.Adjacent ? LinesInRegion + 1 : 1;
        _flushLines += line.Kind == LineKind.FirstOfRegion || (line.Kind == LineKind.Adjacent && _ends == (line.Low, line.High)) ? 1 : 0;
        (Lines, Width, _ends) = (Lines + 1, Math.Max(Width, line.Count), (line.Low, line.High));
    }
}
