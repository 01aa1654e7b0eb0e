using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>Looks for the first readable spectrum at one position.</summary>
internal sealed class PixelScan(Pixel pixel) : Scan
{
    /// <summary>More than a screen has columns.</summary>
    private const int MaxPoints = 4_000;

    private Spectrum? _found;

    protected override bool IsSatisfied => _found is not null;

    /// <summary>
    /// The points within a range of m/z or, if they are too many to draw, the highest of each stretch. Null if not found.
    /// </summary>
    public Trace? Between(double from, double to)
    {
        if (_found is not { } found)
        {
            return null;
        }

        int[] points = [.. Enumerable.Range(0, found.Count).Where(i => found.Mz[i] >= from && found.Mz[i] <= to)];
        var stretch = Math.Max(1, (points.Length + MaxPoints - 1) / MaxPoints);
        int[] kept = [.. points.Chunk(stretch).Select(some => some.MaxBy(i => found.Intensity[i]))];
        return new Trace([.. kept.Select(i => found.Mz[i])], [.. kept.Select(i => found.Intensity[i])], found.IsProfile);
    }

    protected override void Add(Spectrum spectrum, long tile)
    {
        if (spectrum.Pixel == pixel)
        {
            spectrum.CopyTo(_found = new Spectrum());
        }
    }
}
