using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Raster;

/// <summary>Where in the run something began.</summary>
internal readonly record struct Onset(int Spectrum, Pixel? Pixel)
{
    public static Onset At(in PixelReading pixel) => new(pixel.Index, pixel.Pixel);
}
