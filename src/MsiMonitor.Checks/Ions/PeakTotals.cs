using System.Numerics;

namespace MsiMonitor.Checks.Ions;

/// <summary>The count, sum and extremes of a spectrum's positive values; others are not peaks. All 0 if it has none.</summary>
internal readonly record struct PeakTotals(int Count, double Sum, double Min, double Max)
{
    public static PeakTotals Of(ReadOnlySpan<double> intensity)
    {
        var (counts, sums, highs) = (Vector<long>.Zero, Vector<double>.Zero, Vector<double>.Zero);
        var none = new Vector<double>(double.MaxValue);
        var lows = none;
        Span<double> tail = stackalloc double[Vector<double>.Count];
        intensity[^(intensity.Length % tail.Length)..].CopyTo(tail);
        for (var i = 0; i < intensity.Length; i += tail.Length)
        {
            var values = new Vector<double>(i + tail.Length <= intensity.Length ? intensity[i..] : tail);
            var isPeak = Vector.GreaterThan(values, Vector<double>.Zero);
            counts -= isPeak;
            sums += Vector.ConditionalSelect(isPeak, values, Vector<double>.Zero);
            lows = Vector.MinNative(lows, Vector.ConditionalSelect(isPeak, values, none));
            highs = Vector.MaxNative(highs, values);
        }

        var (low, high) = (double.MaxValue, 0.0);
        for (var lane = 0; lane < tail.Length; lane++)
        {
            (low, high) = (Math.Min(low, lows[lane]), Math.Max(high, highs[lane]));
        }

        return new PeakTotals((int)Vector.Sum(counts), Vector.Sum(sums), Math.Min(low, high), high);
    }
}
