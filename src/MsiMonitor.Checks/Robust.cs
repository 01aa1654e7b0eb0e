using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Checks;

/// <summary>Statistics that a minority of wild values cannot move. Each is NaN for no values, and none accepts NaN.</summary>
internal static class Robust
{
    /// <summary>Turns a median absolute deviation into the standard deviation of normal data.</summary>
    private const double MadToSigma = 1.4826;

    /// <summary>How much less precise the median of normal data is than their mean: √(π/2).</summary>
    private const double MedianPenalty = 1.2533;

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

    /// <summary>The standard deviation, judged from the median absolute deviation about <paramref name="centre"/>.</summary>
    public static double Spread(this IEnumerable<double> values, double centre)
    {
        Span<double> deviations = [.. values];
        TensorPrimitives.Subtract(deviations, centre, deviations);
        TensorPrimitives.Abs<double>(deviations, deviations);
        return MadToSigma * QuantileInPlace(deviations, 0.5);
    }

    /// <summary>The median with its standard error, given how many of the values are independent.</summary>
    public static Estimate MedianEstimate(this IReadOnlyCollection<double> values, double independent)
    {
        var median = values.Median();
        return new Estimate(median, MedianPenalty * values.Spread(median) / Math.Sqrt(independent));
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
