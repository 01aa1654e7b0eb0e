using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>A peak's full width at half maximum.</summary>
/// <param name="Points">The same in points of a profile spectrum; 0 for centroids.</param>
internal sealed record PeakWidth(double Ppm, double Points)
{
    private const int Reach = 5;

    /// <summary>The median over the spectra's most prominent peaks, or null if none has a width.</summary>
    public static PeakWidth? Typical(IEnumerable<Spectrum> spectra)
    {
        var widths = spectra.Select(s => s.IsProfile ? OfProfile(s) : OfCentroids(s)).OfType<PeakWidth>().ToList();
        return widths.Count == 0 ? null : new PeakWidth(widths.Select(w => w.Ppm).Median(), widths.Select(w => w.Points).Median());
    }

    private static PeakWidth? OfCentroids(Spectrum spectrum)
    {
        var top = TensorPrimitives.IndexOfMax<double>(spectrum.Intensity);
        return spectrum.Width.Length > 0 && spectrum.Width[top] > 0 ? new PeakWidth(1e6 * spectrum.Width[top] / spectrum.Mz[top], 0) : null;
    }

    private static PeakWidth? OfProfile(Spectrum spectrum)
    {
        // The tallest point may be the baseline's start, so take the one that stands highest over its surroundings.
        var y = spectrum.Intensity;
        var reach = Math.Max(Reach, y.Length / 100);
        var (top, prominence) = (0, 0.0);
        for (var i = reach; i < y.Length - reach; i++)
        {
            if (y[i] - Math.Max(y[i - reach], y[i + reach]) is var rise && rise > prominence)
            {
                (top, prominence) = (i, rise);
            }
        }

        if (prominence == 0)
        {
            return null;
        }

        var half = y[top] - (prominence / 2);
        var (left, right) = (top, top);
        while (y[left - 1] > half)
        {
            left--;
        }

        while (y[right + 1] > half)
        {
            right++;
        }

        var points = right - left + 1;
        var step = (spectrum.Mz[right + 1] - spectrum.Mz[left - 1]) / (points + 1);
        return new PeakWidth(1e6 * points * step / spectrum.Mz[top], points);
    }
}
