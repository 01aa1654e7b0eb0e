using System.Runtime.InteropServices;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Raster;

/// <summary>The whole run's total and matrix signal by position. Cells merge as the run spreads, so its size is bounded.</summary>
internal sealed class SlideMap
{
    private const int MaxSide = 1024;

    private Dictionary<Pixel, Cell> _cells = [];
    private Pixel _min = new(int.MaxValue, int.MaxValue);
    private Pixel _max = new(int.MinValue, int.MinValue);

    /// <summary>A cell spans 2 to this power of positions.</summary>
    private int _level;

    public void Add(in PixelReading pixel, bool ionsAreTracked)
    {
        _min = new(Math.Min(_min.X, pixel.Pixel.X), Math.Min(_min.Y, pixel.Pixel.Y));
        _max = new(Math.Max(_max.X, pixel.Pixel.X), Math.Max(_max.Y, pixel.Pixel.Y));
        while (Math.Max(Span(_min.X, _max.X), Span(_min.Y, _max.Y)) > MaxSide)
        {
            var finer = _cells;
            (_cells, _level) = ([], _level + 1);
            foreach (var (position, cell) in finer)
            {
                Merge(new(position.X >> 1, position.Y >> 1), cell);
            }
        }

        Merge(CellOf(pixel.Pixel), new Cell((float)pixel.Tic, 1, (float)pixel.MatrixSignal, ionsAreTracked ? 1 : 0));
    }

    /// <summary>The mean total ion current of each cell, or null before the first pixel.</summary>
    public TicImage? DrawTic()
    {
        if (_cells.Count == 0)
        {
            return null;
        }

        var first = CellOf(_min);
        var image = new IonImage((int)Span(_min.X, _max.X), (int)Span(_min.Y, _max.Y)) { Origin = PositionOf(first) };
        foreach (var (position, cell) in _cells)
        {
            image[position.X - first.X, position.Y - first.Y] = cell.Tic / cell.Pixels;
        }

        return new TicImage(image, 1 << _level);
    }

    /// <summary>The mean matrix signal in the corner triangles over that elsewhere; null if either part has none.</summary>
    /// <param name="legs">None for the default, one for all corners, or top left, top right, bottom left, bottom right.</param>
    public double? CornerMatrixRatio(double[] legs)
    {
        CornerLegs Legs(int corner) => new(legs[corner % legs.Length], legs[corner % legs.Length]);

        var corners = new CornerTriangles(PositionOf(CellOf(_min)), _max);
        if (legs.Length > 0)
        {
            corners = corners with { TopLeft = Legs(0), TopRight = Legs(1), BottomLeft = Legs(2), BottomRight = Legs(3) };
        }

        var (inside, outside) = (default(RunningMean), default(RunningMean));
        foreach (var (position, cell) in _cells)
        {
            (corners.Contains(PositionOf(position)) ? ref inside : ref outside).Add(cell.Matrix, cell.WithIons);
        }

        return inside.Over(outside);
    }

    private long Span(int low, int high) => (long)(high >> _level) - (low >> _level) + 1;

    private Pixel CellOf(Pixel position) => new(position.X >> _level, position.Y >> _level);

    private Pixel PositionOf(Pixel cell) => new(cell.X << _level, cell.Y << _level);

    private void Merge(Pixel position, Cell added)
    {
        ref var cell = ref CollectionsMarshal.GetValueRefOrAddDefault(_cells, position, out _);
        cell = new(cell.Tic + added.Tic, cell.Pixels + added.Pixels, cell.Matrix + added.Matrix, cell.WithIons + added.WithIons);
    }

    private readonly record struct Cell(float Tic, int Pixels, float Matrix, int WithIons);
}
