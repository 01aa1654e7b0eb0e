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
    private readonly int[] _ends = new int[Size];
    private readonly Stack<(int Start, int End)> _unclaimed = [];
    private Point[] _points = new Point[Size * PeaksPerSpectrum];
    private Point[] _spare = new Point[Size * PeaksPerSpectrum];
    private int _count;

    public bool IsFull => _count == Size;

    public IReadOnlyList<Spectrum> Spectra => _spectra;

    /// <summary>Keeps the strongest peaks, with the mass shift and widening since the start of the run taken out.</summary>
    public void Add(Spectrum peaks, double shiftPpm, double widening)
    {
        var floor = WeakestToKeep(peaks.Intensity);
        var kept = _spectra[_count++];
        kept.Reset(PeaksPerSpectrum, withWidths: !peaks.Width.IsEmpty);
        ReadOnlySpan<double> mz = peaks.Mz, intensity = peaks.Intensity;
        var count = 0;
        for (var i = 0; i < intensity.Length && count < PeaksPerSpectrum; i++)
        {
            if ((float)intensity[i] >= floor && mz[i] > 0)
            {
                (kept.Mz[count], kept.Intensity[count]) = (mz[i] / (1 + (shiftPpm * 1e-6)), intensity[i]);
                if (!peaks.Width.IsEmpty)
                {
                    kept.Width[count] = peaks.Width[i] / widening;
                }

                count++;
            }
        }

        kept.Truncate(count);
    }

    /// <summary>Empties a full sample and returns its recurring peaks, strongest first. Each strong peak claims those around it.</summary>
    public RecurringPeak[] Drain(Tolerance tolerance)
    {
        var points = Pool();
        for (int start = 0, end = 1; end <= points.Length; end++)
        {
            // No claim reaches across a gap, so the order of strength matters only between two gaps.
            if (end == points.Length || points[end].Mz - points[end - 1].Mz > tolerance.At(points[end].Mz))
            {
                _unclaimed.Push((start, end));
                start = end;
            }
        }

        var found = new List<(RecurringPeak Peak, double Strength)>();
        while (_unclaimed.TryPop(out var stretch))
        {
            if (stretch.End - stretch.Start >= MinPresence * Size)
            {
                var (start, end) = Claim(points[stretch.Start..stretch.End], tolerance);
                _unclaimed.Push((stretch.Start, stretch.Start + start));
                _unclaimed.Push((stretch.Start + end, stretch.End));
                if (Describe(points[(stretch.Start + start)..(stretch.Start + end)]) is { } peak)
                {
                    found.Add(peak);
                }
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

    /// <summary>The points within reach of the strongest.</summary>
    private static (int Start, int End) Claim(ReadOnlySpan<Point> points, Tolerance tolerance)
    {
        var seed = 0;
        for (var i = 1; i < points.Length; i++)
        {
            seed = points[i].Intensity > points[seed].Intensity ? i : seed;
        }

        var (start, end, mz, reach) = (seed, seed + 1, points[seed].Mz, tolerance.At(points[seed].Mz));
        while (start > 0 && mz - points[start - 1].Mz <= reach)
        {
            start--;
        }

        while (end < points.Length && points[end].Mz - mz <= reach)
        {
            end++;
        }

        return (start, end);
    }

    private static (RecurringPeak Peak, double Strength)? Describe(ReadOnlySpan<Point> points)
    {
        var (spectra, strength, moment, intensity) = (0u, 0.0, 0.0, 0.0);
        var width = default(RunningMean);
        foreach (var point in points)
        {
            var weight = Math.Sqrt(point.Intensity);
            spectra |= 1u << point.Spectrum;
            (strength, moment, intensity) = (strength + weight, moment + (weight * point.Mz), intensity + point.Intensity);
            if (point.Width > 0)
            {
                width.Add(point.Width);
            }
        }

        var presence = (double)uint.PopCount(spectra) / Size;
        var scatters = MassWindows.Ppm(points[^1].Mz, points[0].Mz) > 1e-3;
        return presence < MinPresence ? null : (new RecurringPeak(moment / strength, width.Value, intensity, presence, scatters), strength);
    }

    private static void Merge(ReadOnlySpan<Point> points, int middle, Span<Point> merged)
    {
        var (left, right, next) = (0, middle, 0);
        while (left < middle && right < points.Length)
        {
            // Without a branch, which would be guessed wrong every other time.
            var takesRight = points[right].Mz < points[left].Mz ? 1 : 0;
            merged[next++] = points[left + ((right - left) & -takesRight)];
            (left, right) = (left + 1 - takesRight, right + takesRight);
        }

        (left < middle ? points[left..middle] : points[right..]).CopyTo(merged[next..]);
    }

    /// <summary>All the spectra's points in order of m/z. Each spectrum's are in order already, so they are merged in pairs.</summary>
    private ReadOnlySpan<Point> Pool()
    {
        var count = 0;
        for (var s = 0; s < Size; s++)
        {
            ReadOnlySpan<double> mz = _spectra[s].Mz, intensity = _spectra[s].Intensity, width = _spectra[s].Width;
            for (var i = 0; i < mz.Length; i++)
            {
                _points[count++] = new Point(mz[i], (float)intensity[i], width.IsEmpty ? float.NaN : (float)width[i], s);
            }

            _ends[s] = count;
        }

        for (var half = 1; half < Size; half *= 2)
        {
            for (var first = 0; first < Size; first += 2 * half)
            {
                var (start, middle, end) = (first == 0 ? 0 : _ends[first - 1], _ends[first + half - 1], _ends[first + (2 * half) - 1]);
                Merge(_points.AsSpan(start..end), middle - start, _spare.AsSpan(start..end));
            }

            (_points, _spare) = (_spare, _points);
        }

        return _points.AsSpan(0, count);
    }

    private readonly record struct Point(double Mz, float Intensity, float Width, int Spectrum);
}
