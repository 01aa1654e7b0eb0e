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

    /// <summary>Null if the image is constant, or its measured pixels are too few or too scattered to be smoothed.</summary>
    /// <param name="ofRoots">Whether to take the intensities' square roots first, which lets faint areas count.</param>
    public static double? Of(IonImage image, int sigma, bool ofRoots)
    {
        using var scaled = new Scratch<double>(image.Values.Length);
        if (!UnitScale.TryApply(image.Values, scaled.Span))
        {
            return null;
        }

        if (ofRoots)
        {
            TensorPrimitives.Sqrt(scaled.Span, scaled.Span);
        }

        using var measured = new Scratch<double>(image.Values.Length);
        for (var i = 0; i < image.Values.Length; i++)
        {
            measured.Span[i] = double.IsNaN(image.Values[i]) ? 0 : 1;
        }

        if (TensorPrimitives.Sum<double>(measured.Span) < FewestPixels
            || SurvivingShare(scaled.Span, measured.Span, image.Width, sigma) is not { } share
            || SurvivingShare(scaled.Span, measured.Span, image.Width, BackgroundSigma) is not { } background)
        {
            return null;
        }

        // Flat regions far apart have no detail for smoothing to remove, and no noise either.
        return background > 1 - 1e-9 ? 1 : Math.Clamp((share - background) / (1 - background), 0, 1);
    }

    private static double? SurvivingShare(ReadOnlySpan<double> values, ReadOnlySpan<double> measured, int width, int sigma)
    {
        var filter = new GaussianFilter(sigma);
        using var weights = new Scratch<double>(values.Length);
        filter.Apply(measured, width, weights.Span);
        if (TensorPrimitives.Dot(weights.Span, measured) < FewestPixelsAveraged * filter.CentreWeight * TensorPrimitives.Sum(measured))
        {
            return null;
        }

        // A measured pixel has at least its own weight, so this floor only keeps the unmeasured ones from dividing by zero.
        TensorPrimitives.Max(weights.Span, filter.CentreWeight, weights.Span);
        using var smoothed = new Scratch<double>(values.Length);
        filter.Apply(values, width, smoothed.Span);
        TensorPrimitives.Divide(smoothed.Span, weights.Span, smoothed.Span);
        return SquaredDeviations(smoothed.Span, measured) / SquaredDeviations(values, measured);
    }

    private static double SquaredDeviations(ReadOnlySpan<double> values, ReadOnlySpan<double> measured)
    {
        using var centred = new Scratch<double>(values.Length);
        var mean = TensorPrimitives.Dot(values, measured) / TensorPrimitives.Sum(measured);
        TensorPrimitives.AddMultiply(values, -mean, measured, centred.Span);
        return TensorPrimitives.SumOfSquares<double>(centred.Span);
    }
}
