using System.Numerics.Tensors;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>The m/z windows in which a run shows its matrix's ions and their first isotopes.</summary>
internal sealed class MatrixPeaks(double[] ions, Tolerance window)
{
    private const double MinWindowPpm = 20;
    private const double MinPresence = 0.25;

    /// <summary>Without a <paramref name="matrix"/>, takes the one of which most ions show, and at least two. Null if none show.</summary>
    public static MatrixPeaks? Find(IReadOnlyList<Spectrum> sample, MaldiMatrix? matrix, Polarity polarity, PeakWidth? width)
    {
        var window = Tolerance.Ppm(Math.Max(MinWindowPpm, 1.5 * (width?.Ppm ?? 0)));
        var seen = (matrix is null ? MatrixLibrary.All : [matrix])
            .Select(candidate => candidate.Ions
                .Where(ion => polarity == Polarity.Unknown || ion.Polarity == polarity)
                .Select(ion => ion.Mz)
                .Where(mz => sample.Count(spectrum => Shows(spectrum, mz, window.At(mz))) > MinPresence * sample.Count)
                .ToArray())
            .MaxBy(ions => ions.Length)!;
        return seen.Length >= (matrix is null ? 2 : 1) ? new MatrixPeaks([.. seen, .. seen.Select(mz => mz + 1.003355)], window) : null;
    }

    public bool Contains(double mz)
    {
        foreach (var ion in ions)
        {
            if (Math.Abs(mz - ion) <= window.At(ion))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Shows(Spectrum spectrum, double mz, double halfWidth)
    {
        var inside = spectrum.Intensity[IndexOf(mz - halfWidth)..IndexOf(mz + halfWidth)];

        // A profile has points everywhere, so there a peak must stand out.
        return inside.Length > 0
            && TensorPrimitives.Max<double>(inside) > (spectrum.IsProfile ? 3 * TensorPrimitives.Average<double>(spectrum.Intensity) : 0);

        int IndexOf(double bound) => spectrum.Mz.BinarySearch(bound) is var index && index < 0 ? ~index : index;
    }
}
