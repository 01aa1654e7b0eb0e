using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Ions;

/// <summary>The two half-widths within which peaks are looked for.</summary>
/// <param name="Match">Within this, two peaks are the same ion.</param>
/// <param name="SearchPpm">How far a reference peak is sought when the masses may have moved.</param>
internal readonly record struct MassWindows(Tolerance Match, double SearchPpm)
{
    public double Search(double mz) => Math.Max(mz * SearchPpm * 1e-6, 3 * Match.At(mz));

    public double MatchPpm(double mz) => Match.At(mz) / mz * 1e6;

    public static double Ppm(double observed, double expected) => ((observed / expected) - 1) * 1e6;

    /// <summary>The index of the first of the ascending <paramref name="values"/> that is at least <paramref name="bound"/>.</summary>
    public static int FirstAtLeast(ReadOnlySpan<double> values, double bound)
    {
        var (first, length) = (0, values.Length);
        while (length > 1)
        {
            var half = length / 2;
            first += values[first + half - 1] < bound ? half : 0;
            length -= half;
        }

        return length == 1 && values[first] < bound ? first + 1 : first;
    }
}
