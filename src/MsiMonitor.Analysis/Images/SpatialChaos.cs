using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>
/// Spatial chaos (Alexandrov and Bartels 2013): how far an image's strongest edge pixels lie from each other. The edges of a structure
/// touch, which gives 0; those of noise are scattered. Low is good.
/// </summary>
internal static class SpatialChaos
{
    // The quantiles 0.60, 0.65 ... 0.95 of the gradient, in twentieths so that their ranks are exact.
    private const int FirstTwentieth = 12;
    private const int Levels = 8;

    /// <summary>Null if the image is constant, empty, a single row or column, or no quantile leaves two edge pixels.</summary>
    public static double? Of(IonImage image)
    {
        var (width, count) = (image.Width, image.Values.Length);
        using var scaled = new Scratch<double>(count);
        if (width < 2 || image.Height < 2 || !UnitScale.TryApply(image.Values, scaled.Span))
        {
            return null;
        }

        using var filtered = new Scratch<float>(count);
        using var steepness = new Scratch<float>(count);
        using var levels = new Scratch<byte>(count);
        BilateralFilter.Apply(scaled.Span, width, filtered.Span);
        SquaredGradient(filtered.Span, width, steepness.Span);
        CountQuantilesBelow(steepness.Span, levels.Span);

        Span<double> distances = stackalloc double[Levels];
        NearestNeighbours.MeanDistances(levels.Span, width, distances);
        var smallest = TensorPrimitives.Min<double>(distances);
        return double.IsFinite(smallest) ? smallest - 1 : null;
    }

    // Central differences, one-sided at the edges. Only the order of the magnitudes matters, so no root is taken.
    private static void SquaredGradient(ReadOnlySpan<float> grid, int width, Span<float> squared)
    {
        using var scratch = new Scratch<float>(grid.Length);
        var down = scratch.Span;
        Differentiate(grid, width, down);
        for (var start = 0; start < grid.Length; start += width)
        {
            Differentiate(grid.Slice(start, width), 1, squared.Slice(start, width));
        }

        TensorPrimitives.Multiply(squared, squared, squared);
        TensorPrimitives.MultiplyAdd(down, down, squared, squared);
    }

    private static void Differentiate(ReadOnlySpan<float> values, int step, Span<float> slopes)
    {
        var inner = slopes[step..^step];
        TensorPrimitives.Subtract(values[(2 * step)..], values[..^(2 * step)], inner);
        TensorPrimitives.Multiply(inner, 0.5f, inner);
        TensorPrimitives.Subtract(values.Slice(step, step), values[..step], slopes);
        TensorPrimitives.Subtract(values[^step..], values[^(2 * step)..^step], slopes[^step..]);
    }

    // A quantile lies between the values ranked floor(nq + 0.5) and one higher. To be strictly above it is to be strictly above the
    // lower of the two, so nothing is interpolated.
    private static void CountQuantilesBelow(ReadOnlySpan<float> values, Span<byte> levels)
    {
        using var ranked = new Scratch<float>(values.Length);
        values.CopyTo(ranked.Span);
        Span<float> quantiles = stackalloc float[Levels];
        for (int level = 0, settled = 0; level < Levels; level++)
        {
            var rank = (int)((((long)values.Length * (FirstTwentieth + level)) + 10) / 20) - 1;
            quantiles[level] = OrderStatistic.Select(ranked.Span[settled..], rank - settled);
            settled = rank;
        }

        for (var i = 0; i < values.Length; i++)
        {
            var below = 0;
            foreach (var quantile in quantiles)
            {
                below += values[i] > quantile ? 1 : 0;
            }

            levels[i] = (byte)below;
        }
    }
}
