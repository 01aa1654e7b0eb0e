namespace MsiMonitor.Analysis.Peaks;

/// <summary>Finds where samples were left out of a profile's axis, as Orbitrap and FT-ICR files do with their zeros.</summary>
internal static class AxisGaps
{
    /// <summary>Above 2, because 32-bit m/z can round neighbouring fine steps to one unit and to two.</summary>
    private const double GapRatio = 2.5;

    /// <summary>Marks each sample that is followed by a step much longer than the shortest of the four around it, or by nothing.</summary>
    public static void Mark(ReadOnlySpan<double> mz, Span<bool> gapAfter)
    {
        var (second, first, step, next) = (double.MaxValue, double.MaxValue, Step(mz, 0), Step(mz, 1));
        for (var i = 0; i < mz.Length; i++)
        {
            var afterNext = Step(mz, i + 2);
            var shortest = double.MinNative(double.MinNative(second, first), double.MinNative(next, afterNext));
            gapAfter[i] = i == mz.Length - 1 || (step < double.MaxValue && step > GapRatio * shortest);
            (second, first, step, next) = (first, step, next, afterNext);
        }
    }

    /// <summary>A repeated m/z, like the end of the axis, tells nothing about the sampling.</summary>
    private static double Step(ReadOnlySpan<double> mz, int index) =>
        index + 1 < mz.Length && mz[index + 1] > mz[index] ? mz[index + 1] - mz[index] : double.MaxValue;
}
