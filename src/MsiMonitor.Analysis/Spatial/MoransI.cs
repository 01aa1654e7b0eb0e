using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Spatial;

/// <summary>
/// Moran's I over the measured pixels, with weight 1 between pixels at most 2 apart (Cassese et al. 2016). It follows spdep's
/// moran.test, also in that a pixel without neighbours counts towards the mean, variance and kurtosis but not towards n.
/// </summary>
internal static class MoransI
{
    private const int Reach = 2;

    /// <summary>Null if the image is constant, under four pixels have neighbours, or shuffling the pixels could not change I.</summary>
    public static MoranTest? Of(IonImage image) => Of(image.Values, image.Width, out _);

    /// <param name="values">Row by row, with NaN where nothing was measured.</param>
    public static MoranTest? Of(ReadOnlySpan<double> values, int width, out MoranChance chance)
    {
        chance = default;
        using var scaled = new Scratch<double>(values.Length);
        if (!UnitScale.TryApply(values, scaled.Span))
        {
            return null;
        }

        // With unmeasured margins between the rows and at both ends, each of the 12 neighbours lies at a fixed offset.
        var stride = width + Reach;
        var margin = Reach * stride;
        ReadOnlySpan<int> offsets = [1, 2, stride - 1, stride, stride + 1, 2 * stride];
        using var centred = new Scratch<double>((stride * (values.Length / width)) + (2 * margin));
        using var measured = new Scratch<byte>(centred.Span.Length);
        var count = Centre(values, scaled.Span, width, centred.Span[margin..], measured.Span[margin..]);

        var z = centred.Span[margin..^margin];
        using var degrees = new Scratch<byte>(z.Length);
        var products = 0.0;
        foreach (var offset in offsets)
        {
            products += 2 * TensorPrimitives.Dot<double>(z, centred.Span.Slice(margin + offset, z.Length));
            TensorPrimitives.Add(degrees.Span, measured.Span.Slice(margin + offset, z.Length), degrees.Span);
            TensorPrimitives.Add(degrees.Span, measured.Span.Slice(margin - offset, z.Length), degrees.Span);
        }

        TensorPrimitives.Multiply(degrees.Span, measured.Span[margin..^margin], degrees.Span);
        TensorPrimitives.Multiply(z, z, z);
        var squares = TensorPrimitives.Sum<double>(z);
        var kurtosis = count * TensorPrimitives.SumOfSquares<double>(z) / (squares * squares);
        return Test(products / squares, TensorPrimitives.Max<double>(z) / squares, kurtosis, degrees.Span, 2 * offsets.Length, out chance);
    }

    private static int Centre(
        ReadOnlySpan<double> values, ReadOnlySpan<double> scaled, int width, Span<double> centred, Span<byte> measured)
    {
        var (count, stride) = (0, width + Reach);
        foreach (var value in values)
        {
            count += double.IsNaN(value) ? 0 : 1;
        }

        var mean = TensorPrimitives.Sum(scaled) / count;
        for (var y = 0; y < values.Length / width; y++)
        {
            var row = values.Slice(y * width, width);
            for (var x = 0; x < row.Length; x++)
            {
                if (!double.IsNaN(row[x]))
                {
                    centred[(y * stride) + x] = scaled[(y * row.Length) + x] - mean;
                    measured[(y * stride) + x] = 1;
                }
            }
        }

        return count;
    }

    // The moments under randomisation, in Cliff and Ord's notation. Symmetric 0/1 weights give S1 = 2 S0 and S2 = 4 Σ degree².
    private static MoranTest? Test(
        double productsOverSquares, double largestShare, double kurtosis, ReadOnlySpan<byte> degrees, int maxDegree, out MoranChance chance)
    {
        chance = default;
        double n = 0, s0 = 0, s2 = 0;
        for (var degree = 1; degree <= maxDegree; degree++)
        {
            double pixels = degrees.Count((byte)degree);
            (n, s0, s2) = (n + pixels, s0 + (pixels * degree), s2 + (4 * pixels * degree * degree));
        }

        var s1 = 2 * s0;
        var expected = -1 / (n - 1);
        var normalPart = n * ((s1 * ((n * n) - (3 * n) + 3)) - (n * s2) + (3 * s0 * s0));
        var kurtosisPart = kurtosis * ((s1 * ((n * n) - n)) - (2 * n * s2) + (6 * s0 * s0));
        var variance = ((normalPart - kurtosisPart) / ((n - 1) * (n - 2) * (n - 3) * s0 * s0)) - (expected * expected);

        // Where every shuffle gives the same I, the variance is zero but for rounding.
        if (n < 4 || variance <= 1e-9 * expected * expected)
        {
            return null;
        }

        var i = n / s0 * productsOverSquares;
        chance = new MoranChance(Math.Sqrt(variance), LargestPair: n / s0 * 2 * largestShare);
        var z = (i - expected) / chance.StandardDeviation;
        return new MoranTest(i, z, Normal.CDF(0, 1, -z));
    }
}
