using System.Runtime.InteropServices;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>A spectrum to draw, in ascending m/z.</summary>
internal sealed record Trace(double[] Mz, double[] Intensity, bool IsProfile);

/// <summary>The mean of peak lists, kept in bins of equal relative width. They double in width whenever there are too many.</summary>
internal sealed class MeanSpectrum
{
    private const int MaxBins = 200_000;
    private const int MaxPeaks = 3_000;

    /// <summary>Below this share of the strongest peak lie the noise peaks of single pixels, in their thousands.</summary>
    private const double Floor = 1e-4;

    private Dictionary<int, Bin> _bins = [];
    private double _binWidth = 1e-6;
    private long _spectra;

    public void Add(Spectrum peaks)
    {
        _spectra++;
        for (var i = 0; i < peaks.Count; i++)
        {
            if (peaks.Mz[i] > 0 && peaks.Intensity[i] > 0)
            {
                var index = (int)Math.Floor(Math.Log(peaks.Mz[i]) / _binWidth);
                CollectionsMarshal.GetValueRefOrAddDefault(_bins, index, out _) +=
                    new Bin(peaks.Intensity[i], peaks.Intensity[i] * peaks.Mz[i]);
            }
        }

        while (_bins.Count > MaxBins)
        {
            _bins = _bins.AggregateBy(bin => bin.Key >> 1, default(Bin), (sum, bin) => sum + bin.Value).ToDictionary();
            _binWidth *= 2;
        }
    }

    /// <summary>The strongest bin takes in those within the tolerance, then the strongest that is left, and so on.</summary>
    public Trace Peaks(Tolerance tolerance)
    {
        Bin[] bins = [.. _bins.OrderBy(bin => bin.Key).Select(bin => bin.Value)];
        var isTaken = new bool[bins.Length];
        var peaks = new List<Bin>();
        foreach (var apex in Enumerable.Range(0, bins.Length).OrderByDescending(i => bins[i].Sum).Where(i => !isTaken[i]))
        {
            var (peak, mz, reach) = (bins[apex], bins[apex].Mz, tolerance.At(bins[apex].Mz));
            isTaken[apex] = true;
            foreach (var side in (ReadOnlySpan<int>)[-1, 1])
            {
                for (var i = apex + side; i >= 0 && i < bins.Length && !isTaken[i] && Math.Abs(bins[i].Mz - mz) <= reach; i += side)
                {
                    (peak, isTaken[i]) = (peak + bins[i], true);
                }
            }

            peaks.Add(peak);
        }

        var least = Floor * peaks.Select(peak => peak.Sum).DefaultIfEmpty().Max();
        Bin[] kept =
            [.. peaks.Where(peak => peak.Sum >= least).OrderByDescending(peak => peak.Sum).Take(MaxPeaks).OrderBy(peak => peak.Mz)];
        return new Trace([.. kept.Select(peak => peak.Mz)], [.. kept.Select(peak => peak.Sum / _spectra)], IsProfile: false);
    }

    private readonly record struct Bin(double Sum, double WeightedMz)
    {
        public double Mz => WeightedMz / Sum;

        public static Bin operator +(Bin a, Bin b) => new(a.Sum + b.Sum, a.WeightedMz + b.WeightedMz);
    }
}
