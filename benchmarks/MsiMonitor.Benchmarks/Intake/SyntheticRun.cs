using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;

namespace MsiMonitor.Benchmarks.Intake;

/// <summary>
/// A healthy run of any size, made cheaply: six smooth tissues, each with a spectrum of its own, 30% noise on each peak and 1 ppm on each
/// mass. The simulator is truer to life, and too slow for a million pixels.
/// </summary>
internal sealed class SyntheticRun
{
    private const int Tissues = 6, NoiseRows = 997;
    private const double LowMz = 300, HighMz = 1_000;

    private readonly Random _random;
    private readonly double[] _mz;
    private readonly double[][] _tissues, _noise;

    public SyntheticRun(int peaks, int seed = 1)
    {
        _random = new Random(seed);
        _mz = [.. Enumerable.Range(0, peaks).Select(i => LowMz + ((HighMz - LowMz) * (i + (0.8 * _random.NextDouble())) / peaks))];
        var level = Array.ConvertAll(_mz, _ => Math.Exp(5 + (1.2 * Normal())));
        _tissues = [.. Enumerable.Range(0, Tissues).Select(_ => Array.ConvertAll(level, mean => mean * Math.Exp(0.6 * Normal())))];
        _noise = [.. Enumerable.Range(0, NoiseRows).Select(_ => Array.ConvertAll(_mz, _ => Normal()))];
    }

    public static RunHeader Header { get; } = new() { Name = "synthetic", Polarity = Polarity.Positive };

    /// <summary>The spectra of some raster lines, in one buffer that is filled again for each.</summary>
    /// <param name="profilePoints">0 for centroids.</param>
    public IEnumerable<Spectrum> Lines(int first, int count, int width, int profilePoints = 0)
    {
        var (peaks, profile) = (new Spectrum(), new Spectrum { IsProfile = true });
        for (var y = first; y < first + count; y++)
        {
            for (var x = 1; x <= width; x++)
            {
                Fill(peaks, new Pixel(x, y));
                yield return profilePoints == 0 ? peaks : Broaden(peaks, profile, profilePoints);
            }
        }
    }

    public static void Write(string path, IEnumerable<Spectrum> spectra)
    {
        using var writer = new ImzmlWriter(path, Header);
        foreach (var spectrum in spectra)
        {
            writer.Write(spectrum);
        }

        writer.Complete();
    }

    private void Fill(Spectrum spectrum, Pixel pixel)
    {
        spectrum.Reset(_mz.Length);
        spectrum.Pixel = pixel;
        spectrum.Intensity.Clear();
        foreach (var (k, tissue) in _tissues.Index())
        {
            var amount = 1.05 + (Math.Sin((pixel.X / (11.0 + (3 * k))) + k) * Math.Sin((pixel.Y / (23.0 - (2 * k))) - k));
            for (var i = 0; i < _mz.Length; i++)
            {
                spectrum.Intensity[i] += amount * tissue[i];
            }
        }

        var (heights, masses) = (_noise[_random.Next(NoiseRows)], _noise[_random.Next(NoiseRows)]);
        for (var i = 0; i < _mz.Length; i++)
        {
            spectrum.Intensity[i] *= Math.Max(1 + (0.3 * heights[i]), 0.05);
            spectrum.Mz[i] = _mz[i] * (1 + (1e-6 * masses[i]));
        }
    }

    /// <summary>Gaussians of two points' standard deviation, on a noisy baseline.</summary>
    private Spectrum Broaden(Spectrum peaks, Spectrum profile, int points)
    {
        profile.Reset(points);
        profile.Pixel = peaks.Pixel;
        var step = (HighMz - LowMz) / points;
        for (var i = 0; i < points; i++)
        {
            (profile.Mz[i], profile.Intensity[i]) = (LowMz + (i * step), 30 + (20 * _random.NextDouble()));
        }

        for (var peak = 0; peak < peaks.Count; peak++)
        {
            var centre = (peaks.Mz[peak] - LowMz) / step;
            for (var i = Math.Max((int)centre - 8, 0); i < Math.Min((int)centre + 9, points); i++)
            {
                profile.Intensity[i] += peaks.Intensity[peak] * Math.Exp(-(i - centre) * (i - centre) / 8);
            }
        }

        return profile;
    }

    private double Normal() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());
}
