namespace MsiMonitor.Analysis.Peaks;

/// <summary>Finds where samples were left out of a profile's axis, as Orbitrap and FT-ICR files do with their zeros.</summary>
internal static class AxisGaps
{
    /// <summary>Above 2, because 32-bit m/z can round neighbouring fine steps to one unit and to two.</summary>
    private const double GapRatio = 2.5;

    /// <summary>How fast a short step is forgotten, for each sample. A lone irregularity must not turn the whole axis into gaps.</summary>
    private const double Forgetting = 1.1;

    /// <summary>Marks each sample that is followed by a step much longer than the sampling nearby, or by nothing.</summary>
    public static void Mark(ReadOnlySpan<double> mz, Span<bool> gapAfter)
    {
        var sampling = double.PositiveInfinity;
        for (var i = 0; i < mz.Length - 1; i++)
        {
            var step = mz[i + 1] - mz[i];
            gapAfter[i] = step > GapRatio * sampling;

            // Across a gap the sampling may have widened, at most with the square of the mass, as in FT-ICR.
            sampling = Follow(gapAfter[i] ? sampling * Math.Pow(mz[i + 1] / mz[i], 2) : sampling, step);
        }

        sampling = double.PositiveInfinity;
        gapAfter[^1] = true;
        for (var i = mz.Length - 2; i >= 0; i--)
        {
            var step = mz[i + 1] - mz[i];
            gapAfter[i] |= step > GapRatio * sampling;
            sampling = Follow(sampling, step);
        }
    }

    /// <summary>A repeated m/z tells nothing about the sampling.</summary>
    private static double Follow(double sampling, double step) => step > 0 && step < sampling * Forgetting ? step : sampling * Forgetting;
}
