using System.Numerics;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>Puts a spectrum's points in order of m/z.</summary>
internal sealed class MassOrder
{
    private double[] _keys = [];

    /// <summary>False if any of two or more values is NaN.</summary>
    public static bool IsAscending(ReadOnlySpan<double> values) => NextDescent(values, 0) >= values.Length;

    /// <summary>No m/z may be NaN.</summary>
    public void Sort(Spectrum spectrum)
    {
        if (TryInsertionSort(spectrum.Mz, spectrum.Intensity, spectrum.Width))
        {
            return;
        }

        if (!spectrum.Width.IsEmpty)
        {
            // The same keys are permuted in the same way both times, ties included.
            _keys = _keys.Length < spectrum.Count ? new double[2 * spectrum.Count] : _keys;
            spectrum.Mz.CopyTo(_keys);
            _keys.AsSpan(0, spectrum.Count).Sort(spectrum.Width);
        }

        spectrum.Mz.Sort(spectrum.Intensity);
    }

    /// <summary>Mostly only a few close peaks have changed places, as after a recalibration. Gives up after one move a point.</summary>
    private static bool TryInsertionSort(Span<double> mz, Span<double> intensity, Span<double> width)
    {
        var moves = mz.Length;
        for (var next = NextDescent(mz, 0); next < mz.Length; next = NextDescent(mz, next))
        {
            for (var i = next; i > 0 && mz[i] < mz[i - 1]; i--)
            {
                if (--moves < 0)
                {
                    return false;
                }

                Swap(mz, i);
                Swap(intensity, i);
                Swap(width, i);
            }
        }

        return true;

        static void Swap(Span<double> values, int i)
        {
            if (!values.IsEmpty)
            {
                (values[i - 1], values[i]) = (values[i], values[i - 1]);
            }
        }
    }

    /// <summary>
    /// The first index after <paramref name="i"/> whose value is not at least the one before it; else the length or more.
    /// </summary>
    private static int NextDescent(ReadOnlySpan<double> values, int i)
    {
        while (i + Vector<double>.Count < values.Length
            && Vector.LessThanOrEqualAll(new Vector<double>(values[i..]), new Vector<double>(values[(i + 1)..])))
        {
            i += Vector<double>.Count;
        }

        while (i + 1 < values.Length && values[i] <= values[i + 1])
        {
            i++;
        }

        return i + 1;
    }
}
