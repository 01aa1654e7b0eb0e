using System.Numerics;

namespace MsiMonitor.Analysis.Images;

/// <summary>The step that every score starts with: measured pixels are scaled to [0, 1], and unmeasured ones become 0.</summary>
internal static class UnitScale
{
    /// <summary>False if there is nothing to scale: no measured pixel, all of them equal, or an infinite range.</summary>
    public static bool TryApply(ReadOnlySpan<double> values, Span<double> scaled)
    {
        var (minimum, maximum) = Extremes(values);
        var range = maximum - minimum;
        if (range == 0 || !double.IsFinite(range))
        {
            return false;
        }

        // A true division: with a reciprocal, whole-number counts would land a rounding error beside the thresholds they equal.
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var unit = (new Vector<double>(values[i..]) - new Vector<double>(minimum)) / range;
            Vector.AndNot(unit, Vector.IsNaN(unit)).CopyTo(scaled[i..]);
        }

        for (; i < values.Length; i++)
        {
            scaled[i] = double.IsNaN(values[i]) ? 0 : (values[i] - minimum) / range;
        }

        return true;
    }

    // TensorPrimitives.MinNumber returns NaN for a span that holds one. A comparison with NaN is false, which skips it.
    private static (double Minimum, double Maximum) Extremes(ReadOnlySpan<double> values)
    {
        var (lows, highs) = (new Vector<double>(double.PositiveInfinity), new Vector<double>(double.NegativeInfinity));
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var value = new Vector<double>(values[i..]);
            lows = Vector.ConditionalSelect(Vector.LessThan(value, lows), value, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(value, highs), value, highs);
        }

        var (minimum, maximum) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            (minimum, maximum) = (Math.Min(minimum, lows[lane]), Math.Max(maximum, highs[lane]));
        }

        foreach (var value in values[i..])
        {
            (minimum, maximum) = (double.MinNumber(minimum, value), double.MaxNumber(maximum, value));
        }

        return (minimum, maximum);
    }
}
