using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>
/// madSTD (Palmer et al. 2015): how much the local contrast differs from place to place. Noise has the same contrast everywhere,
/// so high is good. The paper's text says "maximum" absolute deviation; its results come from the mean one.
/// </summary>
internal static class MadStd
{
    /// <summary>Null if the image is constant, empty, or has room for fewer than two windows, which leaves nothing to compare.</summary>
    public static double? Of(IonImage image, int window = 11)
    {
        var count = WindowMoments.Count(image.Width, image.Height, window);
        using var scaled = new Scratch<double>(image.Values.Length);
        if (count < 2 || !UnitScale.TryApply(image.Values, scaled.Span))
        {
            return null;
        }

        using var means = new Scratch<double>(count);
        using var deviations = new Scratch<double>(count);
        WindowMoments.Compute(scaled.Span, image.Width, window, means.Span, deviations.Span);
        TensorPrimitives.Subtract(deviations.Span, TensorPrimitives.Average<double>(deviations.Span), deviations.Span);
        return 2 * TensorPrimitives.SumOfMagnitudes<double>(deviations.Span) / count;
    }
}
