using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Checks.Gain;

/// <summary>
/// The change of brightness that a whole line shares. An instrument spares no part of a line, and anatomy nearly always does.
/// </summary>
internal static class LineChange
{
    private const int Stretches = 8;
    private const int Quarters = 4;

    /// <summary>Ratios count in full up to this many standard deviations from their median, and no further.</summary>
    private const double Clip = 1.5;

    /// <summary>Clipping hides some of the scatter: this share of normal data lies within the clip.</summary>
    private const double Unclipped = 0.87;

    /// <summary>No line is measured more precisely than this, however alike its pixels.</summary>
    private const double LeastError = 0.002;

    /// <summary>
    /// The clipped mean of the logarithmic ratios, but no more than twice what the least changed quarter of the line can have had.
    /// Its error comes from how much the ratio varies along the line, so an edge that crosses part of the line widens it.
    /// </summary>
    /// <param name="ratios">At least eight, in the order of their positions.</param>
    /// <param name="repeats">In how many ratios a pixel takes part.</param>
    public static Estimate Of(ReadOnlySpan<double> ratios, ReadOnlySpan<double> weights, int repeats)
    {
        var (median, spread) = Robust.MedianAndSpread(ratios);
        using var clipped = new Scratch<double>(ratios.Length);
        TensorPrimitives.Clamp(ratios, median - (Clip * spread), median + (Clip * spread), clipped.Span);
        var total = TensorPrimitives.Sum(weights);
        var mean = TensorPrimitives.Dot(clipped.Span, weights) / total;

        Span<double> byStretch = stackalloc double[Stretches];
        var byPixel = 0.0;
        for (var i = 0; i < ratios.Length; i++)
        {
            var influence = weights[i] * (clipped.Span[i] - mean) / total;
            byStretch[i * Stretches / ratios.Length] += influence;
            byPixel += repeats * influence * influence;
        }

        var amongStretches = TensorPrimitives.SumOfSquares<double>(byStretch) * Stretches / (Stretches - 1);
        var error = Math.Sqrt(Math.Max(byPixel, amongStretches)) / Unclipped;
        var shared = mean;
        for (var quarter = 0; quarter < Quarters; quarter++)
        {
            var part = ratios[(quarter * ratios.Length / Quarters)..((quarter + 1) * ratios.Length / Quarters)];
            shared = NoMoreThan(shared, part, repeats);
        }

        return new Estimate(shared, Math.Max(LeastError, double.Hypot(error, mean - shared)));
    }

    /// <summary>Limits a change to twice what a part of the line shows of it, giving that part the benefit of its noise.</summary>
    public static double NoMoreThan(double change, ReadOnlySpan<double> part, int repeats)
    {
        var (median, spread) = Robust.MedianAndSpread(part);
        var most = (2 * median * Math.Sign(change)) + (3 * spread * Math.Sqrt((double)repeats / part.Length));
        return Math.Sign(change) * Math.Clamp(most, 0, Math.Abs(change));
    }
}
