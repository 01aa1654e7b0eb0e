namespace MsiMonitor.Analysis.Peaks;

/// <summary>One peak's centre, height above the baseline, and full width at half maximum (NaN if its samples do not show it).</summary>
internal readonly record struct PeakShape(double Mz, double Height, double Width)
{
    /// <summary>(FWHM / standard deviation)² of a Gaussian: 8 ln 2.</summary>
    private const double FwhmPerSigmaSquared = 5.545177444479562;

    /// <summary>Measures the peak at <paramref name="apex"/>, whose samples run from valley to valley.</summary>
    /// <param name="radius">The radius of the moving average that <paramref name="signal"/> has been through.</param>
    public static PeakShape Measure(ReadOnlySpan<double> mz, ReadOnlySpan<double> signal, int apex, int radius)
    {
        var gaussian = radius == 0 ? FitGaussian(mz, signal, apex) : null;
        var (centre, height) = (gaussian?.Mz ?? CentreOfTop(mz, signal, apex), gaussian?.Height ?? signal[apex]);

        // Beside a neighbour one flank may never fall to half, and then the other stands for both.
        var (left, right) = (centre - Crossing(mz, signal, apex, -1, height / 2), Crossing(mz, signal, apex, 1, height / 2) - centre);
        var width = (left > 0, right > 0) switch
        {
            (true, true) => left + right,
            (true, false) => 2 * left,
            (false, true) => 2 * right,
            _ => gaussian?.Width ?? double.NaN,
        };
        if (radius == 0 || double.IsNaN(width))
        {
            return new PeakShape(centre, height, width);
        }

        // Averaging adds its variance, r (r + 1) / 3 samples squared, to the peak's, and keeps the area.
        var step = (mz[^1] - mz[0]) / (mz.Length - 1);
        var added = FwhmPerSigmaSquared * step * step * radius * (radius + 1) / 3;
        var narrowing = Math.Sqrt(Math.Max(0.64, 1 - (added / (width * width))));
        return new PeakShape(centre, height / narrowing, width * narrowing);
    }

    /// <summary>The parabola through the logarithms of the top three samples, which is exact for a Gaussian. Null for a flat top.</summary>
    private static PeakShape? FitGaussian(ReadOnlySpan<double> mz, ReadOnlySpan<double> signal, int apex)
    {
        // A neighbour close to the baseline is mostly noise, and its logarithm would throw the fit.
        if (apex == 0 || apex == signal.Length - 1 || Math.Min(signal[apex - 1], signal[apex + 1]) < 0.02 * signal[apex]
            || (apex + 2 < signal.Length && signal[apex + 2] > 0.98 * signal[apex])
            || (apex >= 2 && signal[apex - 2] > 0.98 * signal[apex]))
        {
            return null;
        }

        var (before, after) = (mz[apex] - mz[apex - 1], mz[apex + 1] - mz[apex]);
        var (rise, fall) = (Math.Log(signal[apex] / signal[apex - 1]) / before, Math.Log(signal[apex + 1] / signal[apex]) / after);
        var curvature = (rise - fall) / (before + after);
        var slope = rise - (curvature * before);
        var shift = slope / (2 * curvature);
        return curvature is > 0 and < double.PositiveInfinity
            ? new PeakShape(mz[apex] + shift, signal[apex] * Math.Exp(slope * shift / 2), Math.Sqrt(FwhmPerSigmaSquared / (2 * curvature)))
            : null;
    }

    /// <summary>
    /// The centre of mass of what stands above half the height, or above the higher valley, so that both flanks count alike.
    /// </summary>
    private static double CentreOfTop(ReadOnlySpan<double> mz, ReadOnlySpan<double> signal, int apex)
    {
        var valley = Math.Max(signal[0], signal[^1]);
        var level = Math.Max(signal[apex] / 2, valley < signal[apex] ? valley : 0);
        var (mass, moment) = (0.0, 0.0);
        for (var i = 0; i < signal.Length; i++)
        {
            var weight = Math.Max(0, signal[i] - level);
            (mass, moment) = (mass + weight, moment + (weight * (mz[i] - mz[apex])));
        }

        return mz[apex] + (moment / mass);
    }

    /// <summary>The m/z at which a flank falls to <paramref name="level"/>, NaN if it does not.</summary>
    private static double Crossing(ReadOnlySpan<double> mz, ReadOnlySpan<double> signal, int apex, int direction, double level)
    {
        for (int inner = apex, outer = apex + direction; outer >= 0 && outer < signal.Length; inner = outer, outer += direction)
        {
            if (signal[outer] <= level)
            {
                return double.Lerp(mz[inner], mz[outer], (signal[inner] - level) / (signal[inner] - signal[outer]));
            }
        }

        return double.NaN;
    }
}
