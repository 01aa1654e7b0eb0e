namespace MsiMonitor.Analysis.Peaks;

/// <summary>
/// Smooths a stretch of signal in proportion to the width of its own tallest peak, so that a protein's dozens of noisy samples
/// become one maximum while a peak of three samples is left as it is.
/// </summary>
internal sealed class HumpSmoother
{
    /// <summary>A window of 0.4 widths widens a Gaussian by 4%, which <see cref="PeakShape"/> takes out again.</summary>
    private const int WidthsPerRadius = 5;

    private double[] _sums = [];
    private double[] _smoothed = [];
    private int _count;

    /// <summary>The moving average of <paramref name="signal"/>, valid until the next call.</summary>
    public ReadOnlySpan<double> Smooth(ReadOnlySpan<double> signal, int apex, out int radius)
    {
        _count = signal.Length;
        if (_sums.Length <= _count)
        {
            (_sums, _smoothed) = (new double[(2 * _count) + 1], new double[2 * _count]);
        }

        for (var i = 0; i < _count; i++)
        {
            _sums[i + 1] = _sums[i] + signal[i];
        }

        // The tallest sample is too tall by its noise, which makes the first width too small; the second starts from a mean.
        radius = Width(apex, 0) / WidthsPerRadius;
        radius = radius == 0 && _count < 16 ? 0 : Width(apex, Math.Max(1, radius)) / WidthsPerRadius;
        if (radius == 0)
        {
            return signal;
        }

        for (var i = 0; i < _count; i++)
        {
            _smoothed[i] = Mean(i, radius);
        }

        return _smoothed.AsSpan(0, _count);
    }

    /// <summary>The samples above half the height around the apex.</summary>
    private int Width(int apex, int radius)
    {
        var half = Mean(apex, radius) / 2;
        var (left, right) = (apex, apex);
        while (left > 0 && Mean(left - 1, radius) > half)
        {
            left--;
        }

        while (right < _count - 1 && Mean(right + 1, radius) > half)
        {
            right++;
        }

        return right - left + 1;
    }

    /// <summary>The window narrows at the ends, so that it stays centred.</summary>
    private double Mean(int index, int radius)
    {
        radius = Math.Min(radius, Math.Min(index, _count - 1 - index));
        return (_sums[index + radius + 1] - _sums[index - radius]) / ((2 * radius) + 1);
    }
}
