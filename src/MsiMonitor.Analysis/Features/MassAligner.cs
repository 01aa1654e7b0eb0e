using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Features;

/// <summary>
/// Takes out the relative shift that a spectrum's masses share, measured as the median over some strong, common anchor peaks.
/// Each search starts from the last shift, so a slow drift is followed however far it goes. One aligner serves one pass over one run.
/// </summary>
internal sealed class MassAligner(double[] anchors, Tolerance tolerance)
{
    public const int MinAnchors = 3;

    private const int MaxAnchors = 50;
    private const double SearchPpm = 50;
    private const double SearchTolerances = 3;

    /// <summary>The factor by which the last spectrum's masses were too high.</summary>
    private double _scale = 1;

    /// <summary>The strongest peaks that at least half of the sample has.</summary>
    public static double[] FindAnchors(List<Spectrum> sample, Tolerance tolerance)
    {
        var histogram = new MassHistogram(tolerance);
        sample.ForEach(histogram.Add);
        var common = histogram.Group().Where(group => 2 * group.Peaks >= sample.Count);
        return [.. common.OrderByDescending(group => group.Intensity).Take(MaxAnchors).Select(group => group.Mz)];
    }

    /// <returns>The shift in ppm, or null if too few anchors agree on one; the last spectrum's is then taken out.</returns>
    public double? Align(Spectrum peaks)
    {
        var scale = Measure(peaks, _scale) ?? Measure(peaks, 1);
        _scale = scale ?? _scale;
        TensorPrimitives.Divide(peaks.Mz, _scale, peaks.Mz);
        return (scale - 1) * 1e6;
    }

    private double? Measure(Spectrum peaks, double expected)
    {
        Span<double> scales = stackalloc double[anchors.Length];
        var count = 0;
        foreach (var anchor in anchors)
        {
            var reach = Math.Max(Tolerance.Ppm(SearchPpm).At(anchor), SearchTolerances * tolerance.At(anchor));
            var (start, end) = (Place(peaks.Mz, (anchor * expected) - reach), Place(peaks.Mz, (anchor * expected) + reach));
            if (end > start)
            {
                scales[count++] = peaks.Mz[start + TensorPrimitives.IndexOfMax<double>(peaks.Intensity[start..end])] / anchor;
            }
        }

        if (count < MinAnchors)
        {
            return null;
        }

        scales[..count].Sort();
        var (median, agreeing) = ((scales[(count - 1) / 2] + scales[count / 2]) / 2, 0);
        foreach (var scale in scales[..count])
        {
            agreeing += Math.Abs(scale - median) * anchors[0] <= tolerance.At(anchors[0]) ? 1 : 0;
        }

        return agreeing >= Math.Max(MinAnchors, (count / 2) + 1) ? median : null;
    }

    private static int Place(ReadOnlySpan<double> ascending, double mz) => ascending.BinarySearch(mz) is var at && at < 0 ? ~at : at;
}
