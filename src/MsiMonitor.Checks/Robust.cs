using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Checks;

/// <summary>Statistics that a minority of wild values cannot move. Each is NaN for no values, and none accepts NaN.</summary>
internal static class Robust
{
    /// <summary>Turns a median absolute deviation into the standard deviation of normal data.</summary>
    private const double MadToSigma = 1.4826;

    public static double Median(this IEnumerable<double> values) => values.Quantile(0.5);

    /// <summary>The median of a figure over those items that have it; null if none does.</summary>
    public static double? MedianOf<T>(this IEnumerable<T> items, Func<T, double?> figure) =>
        items.Select(item => figure(item) ?? double.NaN).Where(double.IsFinite).Median().NullIfNaN();

    public static double Quantile(this IEnumerable<double> values, double share) => QuantileInPlace([.. values], share);

    /// <summary>Reorders <paramref name="values"/> and interpolates between the two nearest.</summary>
    public static double QuantileInPlace(Span<double> values, double share)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        var position = share * (values.Length - 1);
        var below = OrderStatistic.Select(values, (int)position);
        return position % 1 == 0 ? below : double.Lerp(below, TensorPrimitives.Min<double>(values[((int)position + 1)..]), position % 1);
    }

    public static double MedianOfThree(double a, double b, double c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    /// <summary>The median, and the standard deviation as judged from the median absolute deviation.</summary>
    public static (double Median, double Spread) MedianAndSpread(ReadOnlySpan<double> values)
    {
        using var copy = new Scratch<double>(values.Length);
        values.CopyTo(copy.Span);
        var median = QuantileInPlace(copy.Span, 0.5);
        TensorPrimitives.Subtract(copy.Span, median, copy.Span);
        TensorPrimitives.Abs<double>(copy.Span, copy.Span);
        return (median, MadToSigma * QuantileInPlace(copy.Span, 0.5));
    }

    public static double? NullIfNaN(this double value) => double.IsFinite(value) ? value : null;
}

/// <summary>A measured value and its standard error.</summary>
internal readonly record struct Estimate(double Value, double Error)
{
    /// <summary>The difference of two independent estimates.</summary>
    public static Estimate operator -(Estimate a, Estimate b) => new(a.Value - b.Value, double.Hypot(a.Error, b.Error));

    /// <summary>Whether the value has reached a negative <paramref name="limit"/>, and lies too far below zero to be noise.</summary>
    public bool FellTo(double limit, double standardErrors) => Value <= limit && Value <= -standardErrors * Error;
}
