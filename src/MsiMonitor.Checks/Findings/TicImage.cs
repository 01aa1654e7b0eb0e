using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Findings;

/// <summary>What the model of the section makes of a place on the slide. The numbers are stored.</summary>
internal enum PixelLabel : byte
{
    NotMeasured = 0,
    Background = 1,

    /// <summary>Tissue that no fault has touched.</summary>
    Tissue = 2,

    /// <summary>Tissue that was acquired during a fault.</summary>
    Spoiled = 3,
}

/// <summary>A run's total ion current, at most 1,024 cells a side, and what lies in each cell.</summary>
/// <param name="Step">How many raster positions one cell spans in each direction: 1 unless the run is larger than that.</param>
internal sealed record TicImage(IonImage Image, int Step)
{
    /// <summary>One for each of the image's values. Null for an image that was stored before there were labels.</summary>
    public PixelLabel[]? Labels { get; init; }

    public PixelLabel LabelAt(Pixel pixel)
    {
        var (x, y) = ((long)pixel.X - Image.Origin.X, (long)pixel.Y - Image.Origin.Y);
        return Labels is null || x < 0 || y < 0 || x / Step >= Image.Width || y / Step >= Image.Height
            ? PixelLabel.NotMeasured
            : Labels[(y / Step * Image.Width) + (x / Step)];
    }
}
