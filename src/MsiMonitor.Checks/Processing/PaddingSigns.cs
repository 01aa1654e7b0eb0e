using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Processing;

/// <summary>
/// Recognises an export that fills its rectangle with zeros where nothing was measured. Such zeros are stored, and lie in solid blocks at
/// the ends of the lines; a background that is merely empty stores nothing, or is sprinkled with stray counts.
/// </summary>
internal sealed class PaddingSigns
{
    private const int MinLines = 8;

    private int _lines;
    private int _paddedLines;
    private bool _isInGap;

    public bool IsPadded => _paddedLines >= MinLines && 2 * _paddedLines >= _lines;

    /// <summary>How many pixels hold stored zeros and nothing else.</summary>
    public int Pixels { get; private set; }

    /// <summary>Whether whole lines of stored zeros lie between lines with signal.</summary>
    public bool HasGap { get; private set; }

    public void Observe(Line line)
    {
        var (zeros, edges) = (0, 0);
        for (var i = 0; i < line.Count; i++)
        {
            zeros += line[i].IsAllZeros ? 1 : 0;
            edges += i > 0 && line[i].IsAllZeros != line[i - 1].IsAllZeros ? 1 : 0;
        }

        Pixels += zeros;
        if (zeros == line.Count)
        {
            _isInGap = _lines > 0;
            return;
        }

        // Two edges for each section in the line, and a few for a ragged outline.
        _paddedLines += (line[0].IsAllZeros || line[line.Count - 1].IsAllZeros) && edges <= 6 ? 1 : 0;
        (_lines, HasGap, _isInGap) = (_lines + 1, HasGap || _isInGap, false);
    }
}
