using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Ions;

/// <summary>A peak found in many of the sampled spectra.</summary>
/// <param name="Rank">0 for the strongest. Strength is the sum of square roots, which favours steady ions over a few bright pixels.</param>
/// <param name="Presence">The share of spectra that have it.</param>
/// <param name="Scatters">Whether its m/z differs between spectra at all.</param>
internal sealed record RecurringPeak(double Mz, double Width, double Intensity, double Presence, bool Scatters, int Rank = 0);

/// <summary>The strongest peaks of a few dozen spectra, from which the ions worth tracking are learned.</summary>
internal sealed class PeakSample
{
    private const int Size = 32;
    private const int PeaksPerSpectrum = 160;
    private const double MinPresence = 0.25;

    private readonly Spectrum[] _spectra = [.. Enumerable.Range(0, Size).Select(_ => new Spectrum())];
    private readonly double[] _mz = new double[Size * PeaksPerSpectrum];
    private readonly Point[] _points = new Point[Size * PeaksPerSpectrum];
    private readonly float[] _weakness = new float[Size * PeaksPerSpectrum];
    private readonly int[] _strongestFirst = new int[Size * PeaksPerSpectrum];
    private int _count;

    public bool IsFull => _count == Size;

    public IReadOnlyList<Spectrum> Spectra => _spectra;

    /// <summary>Keeps the strongest peaks, with the mass shift and widening since the start of the run taken out.</summary>
    public void Add(Spectrum peaks, double shiftPpm, double widening)
    {
        var floor = WeakestToKeep(peaks.Intensity);
        var kept = _spectra[_count++];
        kept.Reset(PeaksPerSpectrum, withWidths: !peaks.Width.IsEmpty);
        var count = 0;
        for (var i = 0; i < peaks.Count && count < PeaksPerSpectrum; i++)
        {
            if ((float)peaks.Intensity[i] >= floor && peaks.Mz[i] > 0)
            {
                (kept.Mz[count], kept.Intensity[count]) = (peaks.Mz[i] / (1 + (shiftPpm * 1e-6)), peaks.Intensity[i]);
                if (!peaks.Width.IsEmpty)
                {
                    kept.Width[count] = peaks.Width[i] / widening;
                }

                count++;
            }
        }

        kept.Truncate(count);
    }

    /// <summary>Empties the sample and returns its recurring peaks, strongest first. Each strong peak claims those around it.</summary>
    public RecurringPeak[] Drain(Tolerance tolerance)
    {
        var count = Pool();
        var found = new List<(RecurringPeak Peak, double Strength)>();
        foreach (var seed in _strongestFirst.AsSpan(0, count))
        {
            if (!_points[seed].IsClaimed && Claim(seed, count, tolerance.At(_mz[seed])) is { } peak)
            {
                found.Add(peak);
            }
        }

        _count = 0;
        return [.. found.OrderByDescending(each => each.Strength).Select((each, rank) => each.Peak with { Rank = rank })];
    }

    private static float WeakestToKeep(ReadOnlySpan<double> intensity)
    {
        if (intensity.Length <= PeaksPerSpectrum)
        {
            return float.Epsilon;
        }

        using var values = new Scratch<float>(intensity.Length);
        TensorPrimitives.ConvertSaturating(intensity, values.Span);
        return Math.Max(float.Epsilon, OrderStatistic.Select(values.Span, intensity.Length - PeaksPerSpectrum));
    }

    private int Pool()
    {
        var count = 0;
        for (var s = 0; s < _count; s++)
        {
            var spectrum = _spectra[s];
            for (var i = 0; i < spectrum.Count; i++, count++)
            {
                _mz[count] = spectrum.Mz[i];
                var width = spectrum.Width.IsEmpty ? float.NaN : (float)spectrum.Width[i];
                _points[count] = new Point((float)spectrum.Intensity[i], width, (byte)s);
            }
        }

        Array.Sort(_mz, _points, 0, count);
        for (var i = 0; i < count; i++)
        {
            (_weakness[i], _strongestFirst[i]) = (-_points[i].Intensity, i);
        }

        Array.Sort(_weakness, _strongestFirst, 0, count);
        return count;
    }

    private (RecurringPeak Peak, double Strength)? Claim(int seed, int count, double reach)
    {
        var (low, high) = (seed, seed);
        while (low > 0 && !_points[low - 1].IsClaimed && _mz[seed] - _mz[low - 1] <= reach)
        {
            low--;
        }

        while (high + 1 < count && !_points[high + 1].IsClaimed && _mz[high + 1] - _mz[seed] <= reach)
        {
            high++;
        }

        var (spectra, strength, moment, intensity) = (0u, 0.0, 0.0, 0.0);
        var width = default(RunningMean);
        for (var i = low; i <= high; i++)
        {
            ref var point = ref _points[i];
            var weight = Math.Sqrt(point.Intensity);
            point = point with { IsClaimed = true };
            spectra |= 1u << point.Spectrum;
            (strength, moment, intensity) = (strength + weight, moment + (weight * _mz[i]), intensity + point.Intensity);
            if (point.Width > 0)
            {
                width.Add(point.Width);
            }
        }

        var presence = (double)uint.PopCount(spectra) / Size;
        var scatters = MassWindows.Ppm(_mz[high], _mz[low]) > 1e-3;
        return presence < MinPresence ? null : (new RecurringPeak(moment / strength, width.Value, intensity, presence, scatters), strength);
    }

    private readonly record struct Point(float Intensity, float Width, byte Spectrum, bool IsClaimed = false);
}
