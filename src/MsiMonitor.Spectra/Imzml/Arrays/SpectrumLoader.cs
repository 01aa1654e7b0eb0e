using System.Numerics.Tensors;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>Fills a spectrum from the arrays that its entry points to, and sees that the values are finite and in order of m/z.</summary>
internal sealed class SpectrumLoader(IbdFile ibd, bool isDeclaredContinuous, NoteTally notes)
{
    private const string NotMasses = "the m/z array holds values that cannot be masses";

    private readonly MassOrder _order = new();
    private ArrayEntry _previousMz;
    private double[] _sharedAxis = [];
    private bool _isAxisKept;
    private double? _firstMzOffset;

    /// <returns>Why the spectrum cannot be read, or null.</returns>
    public string? Load(in SpectrumEntry entry, Spectrum spectrum)
    {
        _firstMzOffset ??= entry.Mz.End > 0 ? entry.Mz.Offset : null;
        if ((LoadMz(entry, spectrum, out var isSorted) ?? LoadIntensity(entry.Intensity, spectrum)) is { } damage)
        {
            return damage;
        }

        if (isDeclaredContinuous && spectrum.Count > 0 && entry.Mz.Offset != _firstMzOffset)
        {
            // Either the mode is misdeclared, or the offsets are, and then they point at intensities.
            if (!isSorted)
            {
                return NotMasses;
            }

            notes.Add("The file says that its spectra share one m/z axis, but they have their own, which are used.");
        }

        LoadWidths(entry.Resolution, spectrum);
        if (!isSorted)
        {
            notes.Count("the points were not in order of m/z, and were sorted");
            _order.Sort(spectrum);
        }

        return null;
    }

    private string? LoadMz(in SpectrumEntry entry, Spectrum spectrum, out bool isSorted)
    {
        var isShared = entry.Mz == _previousMz;
        (_previousMz, _isAxisKept, isSorted) = (entry.Mz, _isAxisKept && isShared, true);
        if (_isAxisKept)
        {
            spectrum.Reset(_sharedAxis.Length, entry.Resolution.IsPresent);
            _sharedAxis.CopyTo(spectrum.Mz);
            return null;
        }

        if (Read(entry.Mz, out var array) is { } damage)
        {
            return damage;
        }

        spectrum.Reset(array.Count, entry.Resolution.IsPresent);
        var mz = spectrum.Mz;
        array.CopyTo(mz);
        if (mz.IsEmpty)
        {
            return null;
        }

        isSorted = MassOrder.IsAscending(mz);
        var (lowest, highest) = isSorted ? (mz[0], mz[^1]) : (TensorPrimitives.Min<double>(mz), TensorPrimitives.Max<double>(mz));
        if (!(lowest >= 0 && highest < Limits.Mz))
        {
            return NotMasses;
        }

        // A file that was given its full size before it was filled, as copies to a share are, reads as zeros.
        if (highest == 0 && mz.Length > 1)
        {
            return "the m/z array is all zeros, as in an .ibd that was never filled";
        }

        if (isShared && isSorted)
        {
            (_sharedAxis, _isAxisKept) = (mz.ToArray(), true);
        }

        return null;
    }

    private string? LoadIntensity(in ArrayEntry entry, Spectrum spectrum)
    {
        if (Read(entry, out var array) is { } damage)
        {
            return damage;
        }

        if (array.Count != spectrum.Count)
        {
            return "the m/z and intensity arrays differ in length";
        }

        array.CopyTo(spectrum.Intensity);
        return double.IsFinite(TensorPrimitives.Sum<double>(spectrum.Intensity)) ? null : "an intensity is NaN or infinite";
    }

    /// <summary>The file holds resolving powers, m/z over width. A flaw in them costs the widths, not the spectrum.</summary>
    private void LoadWidths(in ArrayEntry entry, Spectrum spectrum)
    {
        var width = spectrum.Width;
        if (width.IsEmpty || Read(entry, out var array) is not null || array.Count != width.Length)
        {
            width.Fill(double.NaN);
            return;
        }

        array.CopyTo(width);
        var mz = spectrum.Mz;
        for (var i = 0; i < width.Length; i++)
        {
            width[i] = width[i] is > 0 and < double.PositiveInfinity ? mz[i] / width[i] : double.NaN;
        }
    }

    private string? Read(in ArrayEntry entry, out RawArray array)
    {
        var damage = ibd.Read(entry, out array);
        if (damage is null && array.Count > 0 && array.Type != entry.Types && entry.Codec.Packing == Packing.None)
        {
            notes.Add("The declared number type of some arrays is missing, ambiguous or wrong; it was settled from their bytes.");
        }

        return damage;
    }
}
