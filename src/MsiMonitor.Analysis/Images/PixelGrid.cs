using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>Lays a run's pixels out on a grid whose size follows their number, however far apart their positions are.</summary>
internal sealed class PixelGrid
{
    private const int CellsAlwaysAllowed = 1 << 20;
    private const int CellsPerPixel = 16;

    // Further than any score's filter reaches, so that regions brought this close still do not affect each other.
    private const int ClosedGap = (3 * Structure.BackgroundSigma) + 1;

    private readonly int _width;
    private readonly int _height;
    private readonly int[] _cells;
    private readonly List<string> _notes = [];

    /// <param name="source">The run, to be named if its pixels fit no grid.</param>
    /// <param name="pixels">At least one.</param>
    public PixelGrid(string source, IReadOnlyList<Pixel> pixels)
    {
        var pitch = PixelPitch.Of(pixels);
        var (across, down) = (new Axis(pixels.Select(pixel => pixel.X), pitch.X), new Axis(pixels.Select(pixel => pixel.Y), pitch.Y));
        _notes.AddRange(pitch.Notes);
        var limit = Math.Clamp((long)CellsPerPixel * pixels.Count, CellsAlwaysAllowed, Limits.Pixels);
        var (columns, rows) = (across.Places(long.MaxValue), down.Places(long.MaxValue));
        if (Length(columns) * Length(rows) > limit)
        {
            (columns, rows) = (across.Places(ClosedGap), down.Places(ClosedGap));
            _notes.Add($"The pixels lie far apart; empty bands between them are narrowed to {ClosedGap - 1} pixels.");
        }

        if (Length(columns) * Length(rows) > limit)
        {
            throw new UnusableInputException(source, $"its {pixels.Count} pixels are too scattered for an image of at most {limit} cells");
        }

        (_width, _height) = ((int)Length(columns), (int)Length(rows));
        _cells = [.. pixels.Select(pixel => (int)((rows[pixel.Y] * _width) + columns[pixel.X]))];
    }

    /// <summary>A sentence for each way in which the grid departs from the positions as given.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>The image of one value for each pixel. Where a position comes twice, the later value stands.</summary>
    public IonImage Draw(IEnumerable<double> values)
    {
        var image = new IonImage(_width, _height);
        foreach (var (cell, value) in _cells.Zip(values))
        {
            image.Values[cell] = value;
        }

        return image;
    }

    private static double Length(Dictionary<long, long> places) => places.Values.Max() + 1;

    private sealed class Axis(IEnumerable<int> positions, long step)
    {
        private readonly long[] _positions = [.. positions.Distinct().Order()];

        public Dictionary<long, long> Places(long widestGap)
        {
            var places = new Dictionary<long, long> { [_positions[0]] = 0 };
            foreach (var (previous, position) in _positions.Zip(_positions.Skip(1)))
            {
                places[position] = places[previous] + Math.Min((position - previous) / step, widestGap);
            }

            return places;
        }
    }
}
