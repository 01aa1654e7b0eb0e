namespace MsiMonitor.Spectra;

/// <summary>A raster position as the file gives it. Any integers are valid: files start at 0, at 1, or far from either.</summary>
internal readonly record struct Pixel(int X, int Y)
{
    public override string ToString() => FormattableString.Invariant($"x {X}, y {Y}");
}
