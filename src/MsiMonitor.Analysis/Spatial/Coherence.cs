using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Spatial;

/// <summary>
/// How much more alike neighbours are than chance would make them, from 0 to 1. Chance is that of the image's own values, shuffled
/// within its own outline, so independent noise gets 0 whatever its distribution, size and shape.
/// </summary>
internal static class Coherence
{
    private const double ChanceSds = 3;

    // A few hot or dead pixels can hold nearly all the variance, and would hide the anatomy around them.
    private const int PixelsPerOutlier = 1_000;
    private const int FewestOutliers = 2;

    /// <summary>0 also where there is no Moran's I, as in an image that is constant but for its outliers.</summary>
    public static double Of(IonImage image)
    {
        var outliers = Math.Max(FewestOutliers, (image.Values.Length - CountUnmeasured(image.Values)) / PixelsPerOutlier);
        var (low, high) = (-LargestAfter(outliers, image.Values, sign: -1), LargestAfter(outliers, image.Values, sign: 1));
        if (low >= high)
        {
            return 0;
        }

        // Max and Min pass NaN on, so unmeasured pixels stay so.
        using var clipped = new Scratch<double>(image.Values.Length);
        TensorPrimitives.Max(image.Values, low, clipped.Span);
        TensorPrimitives.Min(clipped.Span, high, clipped.Span);
        if (MoransI.Of(clipped.Span, image.Width, out var chance) is not { } test)
        {
            return 0;
        }

        // Among sparse or heavy-tailed values I is far from normal: two bright pixels that happen to touch move it by many SD.
        return Math.Clamp(((test.Z - ChanceSds) * chance.StandardDeviation) - chance.LargestPair, 0, 1);
    }

    private static int CountUnmeasured(ReadOnlySpan<double> values)
    {
        var count = 0;
        foreach (var value in values)
        {
            count += double.IsNaN(value) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The largest of sign × value once so many have been passed over. NaN is skipped; -∞ if too few are left.</summary>
    private static double LargestAfter(int passed, ReadOnlySpan<double> values, int sign)
    {
        var largest = new PriorityQueue<double, double>(Enumerable.Repeat((double.NegativeInfinity, double.NegativeInfinity), passed + 1));
        var bar = double.NegativeInfinity;
        foreach (var value in values)
        {
            if (sign * value > bar)
            {
                largest.DequeueEnqueue(sign * value, sign * value);
                bar = largest.Peek();
            }
        }

        return bar;
    }
}
