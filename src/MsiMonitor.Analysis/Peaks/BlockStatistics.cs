using System.Numerics.Tensors;

namespace MsiMonitor.Analysis.Peaks;

/// <summary>The level and the noise of one block of a profile, whatever peaks it holds.</summary>
internal sealed class BlockStatistics
{
    private const int MaxSamples = 192;

    /// <summary>The 35th and the 10th percentile of a normal distribution lie 0.385 and 1.282 standard deviations below its mean.</summary>
    private const double Z35 = 0.385;
    private const double Z10 = 1.282;

    private readonly double[] _samples = new double[MaxSamples];
    private readonly List<double> _heights = [];

    /// <summary>Peaks only add, so the estimate starts from the lower tail and then takes in what lies within reach of it.</summary>
    /// <param name="isLevelled">False while the block may still slope, when only its median means anything.</param>
    public (double Level, double Noise) Measure(ReadOnlySpan<double> signal, bool isLevelled)
    {
        var sorted = _samples.AsSpan(0, Math.Min(signal.Length, MaxSamples));
        for (var i = 0; i < sorted.Length; i++)
        {
            sorted[i] = signal[(int)(((2L * i) + 1) * signal.Length / (2 * sorted.Length))];
        }

        sorted.Sort();
        if (!isLevelled)
        {
            return (sorted[sorted.Length / 2], 0);
        }

        var lower = sorted[sorted.Length * 35 / 100];
        var noise = (lower - sorted[sorted.Length / 10]) / (Z10 - Z35);
        var level = lower + (Z35 * noise);
        for (var round = 0; round < 3; round++)
        {
            var (count, sum, squares) = (0, 0.0, 0.0);
            for (; count < sorted.Length && sorted[count] <= level + (3 * noise); count++)
            {
                sum += sorted[count] - level;
                squares += (sorted[count] - level) * (sorted[count] - level);
            }

            (level, noise) = (level + (sum / count), Math.Sqrt(Math.Max(0, (squares / count) - (sum * sum / count / count))));
        }

        return (level, noise);
    }

    /// <summary>
    /// Handles a block that rests on a floor: its zeros were stripped or are stored, or it holds sparse counts. There is no lower tail
    /// to measure, so the noise is the usual height of what rises from the floor, if that looks like noise, and otherwise 0.
    /// </summary>
    public bool TryMeasureFloored(
        ReadOnlySpan<double> mz, ReadOnlySpan<double> signal, ReadOnlySpan<bool> gapAfter, out double floor, out double noise)
    {
        var gapWidth = 0.0;
        for (var i = 0; i < mz.Length - 1; i++)
        {
            gapWidth += gapAfter[i] ? mz[i + 1] - mz[i] : 0;
        }

        var isStripped = gapWidth > 0.25 * (mz[^1] - mz[0]) && (gapAfter.Count(true) > 1 || signal.Length < 64);
        floor = isStripped ? 0 : TensorPrimitives.Min(signal);
        var onFloor = signal.Count(floor);
        var isFloored = isStripped || onFloor >= 0.25 * signal.Length;
        noise = isFloored ? NoiseAbove(floor, signal, gapAfter, isDense: !isStripped && onFloor < 0.65 * signal.Length) : 0;
        return isFloored;
    }

    /// <summary>What rises is noise if most of it is too narrow to be a peak, or if it is many humps that fill much of the axis.</summary>
    private double NoiseAbove(double floor, ReadOnlySpan<double> signal, ReadOnlySpan<bool> gapAfter, bool isDense)
    {
        _heights.Clear();
        var (narrow, length, height) = (0, 0, 0.0);
        for (var i = 0; i < signal.Length; i++)
        {
            if (signal[i] > floor)
            {
                (length, height) = (length + 1, Math.Max(height, signal[i] - floor));
            }

            if (length > 0 && (signal[i] <= floor || gapAfter[i]))
            {
                _heights.Add(height);
                (narrow, length, height) = (narrow + (length <= 2 ? 1 : 0), 0, 0);
            }
        }

        if (2 * narrow <= _heights.Count && !(isDense && _heights.Count >= 8))
        {
            return 0;
        }

        // The median hump of normal noise cut off at its mean is about 0.9 standard deviations high.
        _heights.Sort();
        return _heights[(_heights.Count - 1) / 2] / 0.9;
    }
}
