using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>Some consecutive spectra, by their indices in acquisition order.</summary>
/// <param name="To">The first that is not among them.</param>
/// <param name="EmptyOnly">Whether only those without a peak are meant.</param>
internal readonly record struct SpectrumRange(int From, int To, bool EmptyOnly = false)
{
    public bool Contains(int spectrum) => spectrum >= From && spectrum < To;
}

/// <summary>Labels pixels by what is known at one moment. Immutable, so other threads may keep it.</summary>
/// <param name="Spoiled">The spectra that a fault has touched.</param>
/// <param name="Padding">The spectra that were taken for a dropout, and turned out never to have been measured.</param>
internal sealed record PixelLabeller(Func<Signature, bool> IsTissue, SpectrumRange[] Spoiled, SpectrumRange[] Padding)
{
    public PixelLabel LabelOf(in SampledPixel pixel) => LabelOf(pixel.Signature, pixel.Reading.Index, pixel.Reading.Peaks == 0);

    public PixelLabel LabelOf(Signature signature, int spectrum, bool isEmpty) =>
        !IsTissue(signature) || (isEmpty && Covers(Padding, spectrum, isEmpty)) ? PixelLabel.Background
        : Covers(Spoiled, spectrum, isEmpty) ? PixelLabel.Spoiled
        : PixelLabel.Tissue;

    private static bool Covers(SpectrumRange[] ranges, int spectrum, bool isEmpty)
    {
        foreach (var range in ranges)
        {
            if (range.Contains(spectrum) && (isEmpty || !range.EmptyOnly))
            {
                return true;
            }
        }

        return false;
    }
}
