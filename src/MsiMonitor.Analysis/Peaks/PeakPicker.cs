using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Peaks;

/// <summary>
/// Turns a profile into peaks: removes the baseline, finds the humps that stand clear of the local noise, smooths each to its own
/// width, and splits it at deep valleys. Linear in time; it keeps buffers between spectra but no knowledge. Not thread-safe.
/// </summary>
internal sealed class PeakPicker
{
    private const double MinSignalToNoise = 5;

    /// <summary>For the two top samples together. A peak's second sample is at least half its first, and a noise spike's is not.</summary>
    private const double MinPairSignalToNoise = 8.5;

    /// <summary>
    /// Two maxima are two peaks if the signal between them falls by this share of the lower, and by more than noise does.
    /// </summary>
    private const double MinValleyDepth = 0.2;
    private const double MinValleyToNoise = 4;

    /// <summary>In data without noise, what is this small beside the maximum is rounding.</summary>
    private const double RoundingShare = 1e-7;

    /// <summary>
    /// An instrument's filter leaves a ripple beside each peak, which stands clear once the noise has been removed. A real neighbour
    /// this small and this close would be lost in the peak's own foot.
    /// </summary>
    private const double RippleShare = 1e-3;
    private const double RippleReachInWidths = 8;

    private const int FlatTopSamples = 3;
    private const double FlatTopSignalToNoise = 10;

    private readonly Background _background = new();
    private readonly HumpSmoother _smoother = new();
    private readonly List<PeakShape> _found = [];
    private double[] _signal = [];
    private bool[] _gapAfter = [];
    private double _maximum;

    /// <summary>The last spectrum's typical noise, as a standard deviation. 0 if it was empty or its noise had been removed.</summary>
    public double Noise { get; private set; }

    /// <summary>The last spectrum's clipped peaks: well above noise, with three or more equal samples at the spectrum's maximum.</summary>
    public int FlatTops { get; private set; }

    /// <summary>
    /// Fills <paramref name="peaks"/>, which may be the same object, with each peak's centre, height above the baseline and width.
    /// An empty profile gives no peaks, and a damaged one stays damaged.
    /// </summary>
    public void Pick(Spectrum profile, Spectrum peaks)
    {
        _found.Clear();
        (Noise, FlatTops) = (0, 0);
        if (profile.Count > 0)
        {
            FindPeaks(profile);
            DropRipples();
        }

        var damage = profile.Damage;
        peaks.Reset(_found.Count, withWidths: true);
        (peaks.Pixel, peaks.Kind, peaks.IsProfile) = (profile.Pixel, profile.Kind, false);
        for (var i = 0; i < _found.Count; i++)
        {
            (peaks.Mz[i], peaks.Intensity[i], peaks.Width[i]) = _found[i];
        }

        if (damage is not null)
        {
            peaks.MarkDamaged(damage);
        }
    }

    private void FindPeaks(Spectrum profile)
    {
        var count = profile.Count;
        if (_signal.Length < count)
        {
            (_signal, _gapAfter) = (new double[count + (count / 2)], new bool[count + (count / 2)]);
        }

        var signal = _signal.AsSpan(0, count);
        var gapAfter = _gapAfter.AsSpan(0, count);
        profile.Intensity.CopyTo(signal);
        AxisGaps.Mark(profile.Mz, gapAfter);
        _background.Subtract(profile.Mz, signal, gapAfter);
        (Noise, _maximum) = (_background.TypicalNoise, TensorPrimitives.Max<double>(profile.Intensity));

        for (int i = 0, block = 0; i < count; i++)
        {
            var noise = Math.Max(_background.NoiseAt(i, ref block), RoundingShare * Math.Abs(_maximum));
            if (signal[i] <= MinSignalToNoise * noise || signal[i] <= 0)
            {
                continue;
            }

            // A hump runs out to the first sample at the baseline on either side, or to a gap.
            var start = i;
            while (start > 0 && signal[start] > 0 && !gapAfter[start - 1])
            {
                start--;
            }

            while (signal[i] > 0 && !gapAfter[i])
            {
                i++;
            }

            SplitHump(profile, start, i + 1, noise);
        }
    }

    private void SplitHump(Spectrum profile, int start, int end, double noise)
    {
        var raw = _signal.AsSpan(start..end);
        var signal = _smoother.Smooth(raw, TensorPrimitives.IndexOfMax<double>(raw), out var radius);
        var (from, apex, valley) = (0, 0, 0);
        for (var i = 1; i < signal.Length; i++)
        {
            var lower = Math.Min(signal[apex], signal[i]);
            if (lower - signal[valley] > Math.Max(MinValleyDepth * lower, MinValleyToNoise * noise))
            {
                AddPeak(profile, start + from, signal[from..(valley + 1)], apex - from, radius, noise);
                (from, apex, valley) = (valley, i, i);
            }
            else if (signal[i] > signal[apex])
            {
                (apex, valley) = (i, i);
            }
            else if (signal[i] < signal[valley])
            {
                valley = i;
            }
        }

        AddPeak(profile, start + from, signal[from..], apex - from, radius, noise);
    }

    private void AddPeak(Spectrum profile, int start, ReadOnlySpan<double> signal, int apex, int radius, double noise)
    {
        var second = Math.Max(apex > 0 ? signal[apex - 1] : 0, apex < signal.Length - 1 ? signal[apex + 1] : 0);
        var isCutByRange = start + apex == 0 || start + apex == profile.Count - 1;
        if (isCutByRange || signal[apex] + second <= MinPairSignalToNoise * noise || signal[apex] <= 0)
        {
            return;
        }

        var peak = PeakShape.Measure(profile.Mz.Slice(start, signal.Length), signal, apex, radius);
        if (HasFlatTop(profile.Intensity.Slice(start, signal.Length)))
        {
            // A plateau loses no height to smoothing, so there is none to restore.
            peak = peak with { Height = signal[apex] };
            FlatTops += peak.Height >= FlatTopSignalToNoise * noise ? 1 : 0;
        }

        _found.Add(peak);
    }

    private void DropRipples()
    {
        var kept = 0;
        for (var i = 0; i < _found.Count; i++)
        {
            var peak = _found[i];
            if (!(kept > 0 && IsRipple(peak, _found[kept - 1])) && !(i + 1 < _found.Count && IsRipple(peak, _found[i + 1])))
            {
                _found[kept++] = peak;
            }
        }

        _found.RemoveRange(kept, _found.Count - kept);

        static bool IsRipple(PeakShape peak, PeakShape source) =>
            peak.Height < RippleShare * source.Height && Math.Abs(peak.Mz - source.Mz) < RippleReachInWidths * source.Width;
    }

    private bool HasFlatTop(ReadOnlySpan<double> intensity)
    {
        Span<double> plateau = stackalloc double[FlatTopSamples];
        plateau.Fill(_maximum);
        return intensity.IndexOf(plateau) >= 0;
    }
}
