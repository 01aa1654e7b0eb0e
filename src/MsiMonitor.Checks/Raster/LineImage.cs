using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Raster;

/// <summary>Draws ion images of adjacent lines, a row for each line. No score minds that this transposes a vertical raster.</summary>
internal sealed class LineImage
{
    /// <summary>Wider gaps, as between two sections, are closed up to this: more than any score's window, and never a vast grid.</summary>
    private const int WidestGap = 12;

    private readonly IReadOnlyList<Line> _lines;
    private readonly int[][] _columns;
    private readonly IonImage _image;

    public LineImage(IReadOnlyList<Line> lines)
    {
        var positions = lines.SelectMany(line => line.Pixels, (_, pixel) => pixel.Along).Distinct().Order().ToArray();
        var columns = new int[positions.Length];
        for (var i = 1; i < positions.Length; i++)
        {
            columns[i] = columns[i - 1] + (int)Math.Min(positions[i] - positions[i - 1], WidestGap);
        }

        _lines = lines;
        _columns = [.. lines.Select(line => line.Pixels.Select(pixel => columns[Array.BinarySearch(positions, pixel.Along)]).ToArray())];
        _image = new IonImage(columns[^1] + 1, lines.Count);
    }

    /// <summary>The image of one tracked ion, valid until the next is drawn. Lines from before it was tracked are unmeasured.</summary>
    /// <param name="tissueOnly">Leaves the background unmeasured, so that the section's outline does not count as structure.</param>
    /// <param name="litOnly">Leaves pixels without a peak unmeasured too.</param>
    public IonImage Draw(int ion, bool tissueOnly, bool litOnly = false)
    {
        for (var row = 0; row < _lines.Count; row++)
        {
            var line = _lines[row];
            for (var i = 0; i < _columns[row].Length; i++)
            {
                var counts = ion < line.IonCount && (line.IsTissue(i) || !tissueOnly) && (!litOnly || line[i].Peaks > 0);
                _image[_columns[row][i], row] = counts ? line.Ions(i)[ion] : double.NaN;
            }
        }

        return _image;
    }
}
