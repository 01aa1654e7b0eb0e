using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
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
        MarkMeasured(image.Values, measured.Span);
        var pixels = TensorPrimitives.Sum<double>(measured.Span);
        using var plain = new Scratch<double>(count);
        if (pixels < FewestPixels || !UnitScale.TryApply(image.Values, plain.Span))
        {
            return new double?[scales.Count];
        }

        using var roots = new Scratch<double>(count);
        using var weights = new Scratch<double>(count);
        using var smoothed = new Scratch<double>(count);
        TensorPrimitives.Sqrt(plain.Span, roots.Span);
        var plainSquares = SquaredDeviations(plain.Span, measured.Span, measured.Span, pixels);
        var rootSquares = SquaredDeviations(roots.Span, measured.Span, measured.Span, pixels);
        var shares = new Dictionary<StructureScale, double?>();
        foreach (var sameSigma in scales.Union(scales.Select(Background)).GroupBy(scale => scale.Sigma))
        {
            var filter = new GaussianFilter(sameSigma.Key);
            var canSmooth = TryWeigh(filter, measured.Span, pixels, image.Width, weights.Span);
            foreach (var scale in sameSigma)
            {
                filter.Apply(scale.OfRoots ? roots.Span : plain.Span, image.Width, smoothed.Span);
                var survives = SquaredDeviations(smoothed.Span, weights.Span, measured.Span, pixels);
                shares[scale] = canSmooth ? survives / (scale.OfRoots ? rootSquares : plainSquares) : null;
            }
        }

        return [.. scales.Select(scale => Detail(shares[scale], shares[Background(scale)]))];
    }

    private static StructureScale Background(StructureScale scale) => scale with { Sigma = BackgroundSigma };

    // Flat regions far apart have no detail for smoothing to remove, and no noise either.
    private static double? Detail(double? share, double? background) => (share, background) is ({ } all, { } slow)
        ? slow > 1 - 1e-9 ? 1 : Math.Clamp((all - slow) / (1 - slow), 0, 1)
        : null;

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void MarkMeasured(ReadOnlySpan<double> values, Span<double> measured)
    {
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.AndNot(Vector<double>.One, Vector.IsNaN(new Vector<double>(values[i..]))).CopyTo(measured[i..]);
        }

        for (; i < values.Length; i++)
        {
            measured[i] = double.IsNaN(values[i]) ? 0 : 1;
        }
    }

    /// <param name="weights">Becomes the factor that turns a pixel's smoothed sum into an average, and 0 where it is unmeasured.</param>
    private static bool TryWeigh(GaussianFilter filter, ReadOnlySpan<double> measured, double pixels, int width, Span<double> weights)
    {
        filter.Apply(measured, width, weights);
        var averaged = TensorPrimitives.Dot(weights, measured) / (filter.CentreWeight * pixels);

        // A measured pixel has at least its own weight, so this floor only keeps the unmeasured ones from dividing by zero.
        TensorPrimitives.Max(weights, filter.CentreWeight, weights);
        TensorPrimitives.Divide(measured, weights, weights);
        return averaged >= FewestPixelsAveraged;
    }

    /// <summary>Of values × factors about their mean, over the measured pixels. The factors are 0 at the others.</summary>
    /// <remarks>Left to tiered compilation, this loop and that of <see cref="MarkMeasured"/> made the whole half as slow again.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double SquaredDeviations(
        ReadOnlySpan<double> values, ReadOnlySpan<double> factors, ReadOnlySpan<double> measured, double pixels)
    {
        var mean = TensorPrimitives.Dot(values, factors) / pixels;
        var squares = Vector<double>.Zero;
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var average = new Vector<double>(values[i..]) * new Vector<double>(factors[i..]);
            var deviation = average - (mean * new Vector<double>(measured[i..]));
            squares += deviation * deviation;
        }

        var sum = Vector.Sum(squares);
        for (; i < values.Length; i++)
        {
            sum += Math.Pow((values[i] * factors[i]) - (mean * measured[i]), 2);
        }

        return sum;
    }
}

/// <param name="Sigma">Of the smoothing, in pixels.</param>
/// <param name="OfRoots">Whether to take the intensities' square roots first, which lets faint areas count.</param>
internal readonly record struct StructureScale(int Sigma, bool OfRoots);
