using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;
using Measure = (string Name, double Value);

namespace MsiMonitor.Analysis.Calibration;

/// <summary>
/// The candidates of Palmer et al. 2015, table 1, but for spatial chaos. A name joins summary, measure and window: madStd11, maxCov51.
/// </summary>
internal static class PaperMeasures
{
    private const int Bins = 20;

    // A window below this deviation is flat but for rounding. Its ratios count as 0, as 0 / 0 does in the authors' code.
    private const double Flat = 1e-6;

    private static readonly int[] Windows = [3, 5, 11, 21, 51];

    /// <summary>NaN where a measure cannot be computed, as for a window that does not fit. Empty for a constant or empty image.</summary>
    public static IEnumerable<Measure> Of(IonImage image)
    {
        var grey = new double[image.Values.Length];
        return !UnitScale.TryApply(image.Values, grey) ? [] :
        [
            .. Windows.SelectMany(window => Local(grey, image.Width, window)),
            .. Whole(grey),
            .. Summaries("Luminance", Array.ConvertAll(grey, JetColours.Luminance)),
            .. Histogram("Grey", grey),
            .. Histogram("Red", Array.ConvertAll(grey, JetColours.Red)),
            .. Histogram("Green", Array.ConvertAll(grey, JetColours.Green)),
            .. Histogram("Blue", Array.ConvertAll(grey, JetColours.Blue)),
        ];
    }

    private static Measure[] Local(double[] grey, int width, int window)
    {
        var count = WindowMoments.Count(width, grey.Length / width, window);
        double[] means = new double[count], deviations = new double[count], blurred = new double[grey.Length];
        if (count > 0)
        {
            WindowMoments.Compute(grey, width, window, means, deviations);
        }

        // The paper does not state its Gaussians. This one spans the window.
        new GaussianFilter(window / 6.0).Apply(grey, width, blurred);
        return
        [
            .. Summaries($"Cov{window}", [.. means.Zip(deviations, (mean, deviation) => Cov(mean, deviation, window * window))]),
            .. Summaries($"Snr{window}", [.. means.Zip(deviations, (mean, deviation) => Snr(mean, deviation, window * window))]),
            .. Summaries($"Std{window}", [.. deviations.Select(deviation => deviation < Flat ? 0 : 2 * deviation)]),
            .. Summaries($"Se{window}", [.. grey.Zip(blurred, (value, smooth) => (value - smooth) * (value - smooth))]),
        ];
    }

    // The whole image is one window, which leaves nothing to summarise, and smoothing over all of it gives its mean.
    private static Measure[] Whole(double[] grey)
    {
        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(grey);
        return
        [
            ("covWhole", Cov(mean, deviation, grey.Length)),
            ("snrWhole", Snr(mean, deviation, grey.Length)),
            ("stdWhole", 2 * deviation),
            .. Summaries("SeWhole", [.. grey.Select(value => (value - mean) * (value - mean))]),
        ];
    }

    // Equations 1 and 2.
    private static double Cov(double mean, double deviation, int pixels) => deviation < Flat ? 0 : deviation / mean / Math.Sqrt(pixels - 1);

    private static double Snr(double mean, double deviation, int pixels) => deviation < Flat ? 0 : mean / deviation / Math.Sqrt(pixels - 1);

    private static Measure[] Summaries(string name, double[] values)
    {
        var mean = values.Mean();
        return
        [
            ($"mean{name}", mean),
            ($"median{name}", values.Median()),
            ($"mad{name}", values.Select(value => Math.Abs(value - mean)).Mean()),
            ($"max{name}", values.Maximum()),
            ($"min{name}", values.Minimum()),
            ($"sum{name}", mean * values.Length),
        ];
    }

    // Statistics of the distribution that the histogram describes, each pixel standing at the centre of its bin.
    private static Measure[] Histogram(string channel, double[] values)
    {
        var shares = new double[Bins];
        foreach (var value in values)
        {
            shares[Math.Min((int)(value * Bins), Bins - 1)]++;
        }

        TensorPrimitives.Divide(shares, values.Length, shares);
        var mean = shares.Select((share, bin) => share * bin).Sum();
        double Moment(int order) => shares.Select((share, bin) => share * Math.Pow(bin - mean, order)).Sum();
        return
        [
            ($"skew{channel}", Moment(3) / Math.Pow(Moment(2), 1.5)),
            ($"kurtosis{channel}", Moment(4) / Math.Pow(Moment(2), 2)),
            ($"entropy{channel}", shares.Where(share => share > 0).Sum(share => -share * Math.Log2(share))),
            ($"mode{channel}", (Array.IndexOf(shares, shares.Max()) + 0.5) / Bins),
        ];
    }
}
