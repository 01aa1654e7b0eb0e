using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>A pixel that is remembered after its line is gone.</summary>
/// <param name="IsOnOutline">Whether it lies at the edge of the acquired area.</param>
/// <param name="IsDark">Whether the signal had stopped, so that its signature is only that of the pixel in the line before.</param>
/// <param name="HadIons">Whether any ion was tracked yet.</param>
internal readonly record struct SampledPixel(PixelReading Reading, Signature Signature, bool IsOnOutline, bool IsDark, bool HadIons);

/// <summary>An even sample of pixels, which thins out as it grows: between half and all of <paramref name="capacity"/>.</summary>
internal sealed class PixelSample(int capacity)
{
    private readonly List<SampledPixel> _pixels = [];
    private uint _keptHashes = uint.MaxValue;

    public IReadOnlyList<SampledPixel> Pixels => _pixels;

    public void Add(Line line, int i, bool isOnOutline)
    {
        if (Hash(line[i].Index) <= _keptHashes)
        {
            _pixels.Add(new(line[i], line.Signatures[i], isOnOutline, line.IsDark, line.IonCount > 0));
        }

        if (_pixels.Count > capacity)
        {
            _keptHashes /= 2;
            _pixels.RemoveAll(kept => Hash(kept.Reading.Index) > _keptHashes);
        }
    }

    /// <summary>Fibonacci hashing, since taking every n-th pixel could fall in step with the raster.</summary>
    private static uint Hash(int index) => unchecked((uint)index * 2_654_435_769u);
}
