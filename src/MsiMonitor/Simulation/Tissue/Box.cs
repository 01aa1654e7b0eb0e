using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>A rectangle of the slide, in pixels.</summary>
internal readonly record struct Box(Pixel TopLeft, int Width, int Height)
{
    public (double X, double Y) Centre => (TopLeft.X + ((Width - 1) / 2.0), TopLeft.Y + ((Height - 1) / 2.0));

    /// <summary>Equal cells, row by row, with a gap between them.</summary>
    public IEnumerable<Box> Split(int columns, int rows, int gap)
    {
        var (origin, pitchX, pitchY) = (TopLeft, (Width + gap) / columns, (Height + gap) / rows);
        return from row in Enumerable.Range(0, rows)
               from column in Enumerable.Range(0, columns)
               let corner = new Pixel(origin.X + (column * pitchX), origin.Y + (row * pitchY))
               select new Box(corner, Math.Max(1, pitchX - gap), Math.Max(1, pitchY - gap));
    }

    /// <summary>What is left once the raster has passed this share of its lines.</summary>
    public Box After(double share, Raster raster)
    {
        var (columns, rows) = raster.IsVertical ? ((int)(share * Width), 0) : (0, (int)(share * Height));
        var corner = new Pixel(TopLeft.X + (raster.FromRight ? 0 : columns), TopLeft.Y + (raster.FromBottom ? 0 : rows));
        return new Box(corner, Width - columns, Height - rows);
    }
}
