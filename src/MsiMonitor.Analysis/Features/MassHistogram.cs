using System.Runtime.InteropServices;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Features;

/// <summary>Peaks that are taken for one ion: those from <paramref name="Low"/> to <paramref name="High"/>, inclusive.</summary>
/// <param name="Mz">Their mean, weighted by intensity.</param>
/// <param name="Peaks">At least the number of pixels that have the ion.</param>
internal readonly record struct PeakGroup(double Mz, double Low, double High, long Peaks, double Intensity);

/// <summary>
/// Tallies peaks in bins much narrower than the tolerance, then groups the bins. Unlike groups that grow as peaks arrive, the result
/// does not depend on the order of the pixels, and memory is bounded by the mass range.
/// </summary>
internal sealed class MassHistogram(Tolerance tolerance)
{
    private const int BinsPerTolerance = 4;
    private const int CentringRounds = 3;

    private readonly bool _isRelative = tolerance.At(2) > tolerance.At(1);
    private readonly double _binsPerUnit = BinsPerTolerance / tolerance.At(1);
    private readonly Dictionary<long, Bin> _bins = [];

    /// <summary>Roughly, with the dictionary's spare room and the arrays that grouping needs.</summary>
    public long Bytes => 200L * _bins.Count;

    /// <param name="peaks">With positive masses and intensities.</param>
    public void Add(Spectrum peaks)
    {
        for (var i = 0; i < peaks.Count; i++)
        {
            var (mz, intensity) = (peaks.Mz[i], peaks.Intensity[i]);
            var key = (long)((_isRelative ? Math.Log(mz) : mz) * _binsPerUnit);
            ref var bin = ref CollectionsMarshal.GetValueRefOrAddDefault(_bins, key, out var exists);
            var peak = new Bin(mz, mz, 1, intensity, intensity * mz);
            bin = exists ? bin.Plus(peak) : peak;
        }
    }

    /// <summary>The strongest bin left moves to the centre of the peaks around it and claims all within the tolerance, and so on.</summary>
    /// <returns>In ascending m/z, without overlap.</returns>
    public List<PeakGroup> Group()
    {
        var bins = _bins.Values.ToArray();
        Array.Sort(Array.ConvertAll(bins, bin => bin.Low), bins);
        var isClaimed = new bool[bins.Length];
        var groups = new List<PeakGroup>();
        foreach (var seed in Enumerable.Range(0, bins.Length).OrderByDescending(i => bins[i].Intensity).Where(i => !isClaimed[i]))
        {
            var (low, high, sum) = (seed, seed, bins[seed]);
            for (var round = 0; round < CentringRounds; round++)
            {
                var (centre, reach) = (sum.Mz, tolerance.At(sum.Mz));
                for ((low, sum) = (seed, bins[seed]); low > 0 && !isClaimed[low - 1] && centre - bins[low - 1].Mz <= reach;)
                {
                    sum = sum.Plus(bins[--low]);
                }

                for (high = seed; high + 1 < bins.Length && !isClaimed[high + 1] && bins[high + 1].Mz - centre <= reach;)
                {
                    sum = sum.Plus(bins[++high]);
                }
            }

            isClaimed.AsSpan(low..(high + 1)).Fill(true);
            groups.Add(new PeakGroup(sum.Mz, sum.Low, sum.High, sum.Peaks, sum.Intensity));
        }

        groups.Sort((a, b) => a.Low.CompareTo(b.Low));
        return groups;
    }

    private readonly record struct Bin(double Low, double High, long Peaks, double Intensity, double Moment)
    {
        // Clamped, so that a mass which never varies comes back to the last bit.
        public double Mz => Math.Clamp(Moment / Intensity, Low, High);

        public Bin Plus(Bin other) => new(
            Math.Min(Low, other.Low), Math.Max(High, other.High), Peaks + other.Peaks, Intensity + other.Intensity, Moment + other.Moment);
    }
}
