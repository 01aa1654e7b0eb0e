using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>
/// How much of an image's detail survives Gaussian smoothing, from 0 (none) to 1 (all). Only measured pixels are smoothed and
/// counted, so the outline of the tissue is not taken for structure.
/// </summary>
/// <remarks>
/// With S(σ) the share of variance that survives, the measure is (S(σ) - S(6)) / (1 - S(6)). Raters give no credit for a slow slope
/// across a noisy section, so what survives even σ = 6 is set aside. Unlike a negative weight on S(6), that does not count against
/// a clean image of large shapes.
/// </remarks>
internal static class Structure
{
    /// <summary>The standard deviation, in pixels, above which variation is background and not detail.</summary>
    public const int BackgroundSigma = 6;

    // In fewer pixels, noise often looks like structure by chance.
    private const int FewestPixels = 200;

    // Among scattered pixels each is its own average, and even noise would survive.
    private const double FewestPixelsAveraged = 3;

    /// <summary>
    /// A value for each of <paramref name="scales"/>, which share their smoothing. It is null if the image is constant, or its measured
    /// pixels are too few or too scattered to be smoothed.
    /// </summary>
    public static double?[] Of(IonImage image, params IReadOnlyList<StructureScale> scales)
    {
        var count = image.Values.Length;
        using var measured = new Scratch<double>(count);
        for (var i = 0; i < count; i++)
        {
            measured.Span[i] = double.IsNaN(image.Values[i]) ? 0 : 1;
        }

        using var plain = new Scratch<double>(count);
        if (TensorPrimitives.Sum<double>(measured.Span) < FewestPixels || !UnitScale.TryApply(image.Values, plain.Span))
        {
            return new double?[scales.Count];
        }

        using var roots = new Scratch<double>(count);
        using var weights = new Scratch<double>(count);
        using var smoothed = new Scratch<double>(count);
        TensorPrimitives.Sqrt(plain.Span, roots.Span);
        var shares = new Dictionary<StructureScale, double?>();
        foreach (var sameSigma in scales.Union(scales.Select(Background)).GroupBy(scale => scale.Sigma))
        {
            var filter = new GaussianFilter(sameSigma.Key);
            var canSmooth = TryWeigh(filter, measured.Span, image.Width, weights.Span);
            foreach (var scale in sameSigma)
            {
                var values = scale.OfRoots ? roots.Span : plain.Span;
                filter.Apply(values, image.Width, smoothed.Span);
                TensorPrimitives.Divide(smoothed.Span, weights.Span, smoothed.Span);
                shares[scale] =
                    canSmooth ? SquaredDeviations(smoothed.Span, measured.Span) / SquaredDeviations(values, measured.Span) : null;
            }
        }

        return [.. scales.Select(scale => Detail(shares[scale], shares[Background(scale)]))];
    }

    private static StructureScale Background(StructureScale scale) => scale with { Sigma = BackgroundSigma };

    // Flat regions far apart have no detail for smoothing to remove, and no noise either.
    private static double? Detail(double? share, double? background) => (share, background) is ({ } all, { } slow)
        ? slow > 1 - 1e-9 ? 1 : Math.Clamp((all - slow) / (1 - slow), 0, 1)
        : null;

    private static bool TryWeigh(GaussianFilter filter, ReadOnlySpan<double> measured, int width, Span<double> weights)
    {
        filter.Apply(measured, width, weights);
        var averaged = TensorPrimitives.Dot(weights, measured) / (filter.CentreWeight * TensorPrimitives.Sum(measured));

        // A measured pixel has at least its own weight, so this floor only keeps the unmeasured ones from dividing by zero.
        TensorPrimitives.Max(weights, filter.CentreWeight, weights);
        return averaged >= FewestPixelsAveraged;
    }

    private static double SquaredDeviations(ReadOnlySpan<double> values, ReadOnlySpan<double> measured)
    {
        using var centred = new Scratch<double>(values.Length);
        var mean = TensorPrimitives.Dot(values, measured) / TensorPrimitives.Sum(measured);
        TensorPrimitives.AddMultiply(values, -mean, measured, centred.Span);
        return TensorPrimitives.SumOfSquares<double>(centred.Span);
    }
}

/// <param name="Sigma">Of the smoothing, in pixels.</param>
/// <param name="OfRoots">Whether to take the intensities' square roots first, which lets faint areas count.</param>
internal readonly record struct StructureScale(int Sigma, bool OfRoots);
