using MathNet.Numerics.Distributions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Peaks;

/// <summary>Profiles of Gaussian peaks with known positions, heights and widths, sampled as three kinds of analyser do.</summary>
internal static class Profiles
{
    public const double LinearPower = 600;
    public const double ReflectorPower = 15_000;
    public const double ReflectorNoise = 4;

    /// <summary>2 to 20 kDa, 12 to 38 samples a width, with shot noise on a baseline that decays from 3,000 counts to 50.</summary>
    public static Spectrum LinearTof(int seed, params (double Mz, double Height)[] peaks)
    {
        var random = new Random(seed);
        return From(TofAxis(2000, 20_000, 31_000), mz =>
        {
            var mean = 50 + (3000 * Math.Exp((2000 - mz) / 1500)) + Signal(mz, peaks, at => at / LinearPower);
            return Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean)));
        });
    }

    /// <summary>About 3 samples a width, with white noise on a flat baseline.</summary>
    public static Spectrum Reflector(int seed, params (double Mz, double Height)[] peaks)
    {
        var random = new Random(seed);
        return From(
            TofAxis(600, 1000, 24_000), mz => Normal.Sample(random, 20, ReflectorNoise) + Signal(mz, peaks, at => at / ReflectorPower));
    }

    /// <summary>3 samples a width, without the samples under <paramref name="share"/> of the weakest peak.</summary>
    public static Spectrum Orbitrap(double share, params (double Mz, double Height)[] peaks)
    {
        var threshold = share * peaks.Min(peak => peak.Height);
        var axis = peaks.SelectMany(peak => Enumerable.Range((int)(-12e6 / Math.Sqrt(peak.Mz)) - 20, 41))
            .Distinct().Order().Select(bin => Math.Pow(12e6 / bin, 2));
        return From(axis.Where(mz => Signal(mz, peaks, OrbitrapWidth) > threshold), mz => Signal(mz, peaks, OrbitrapWidth));
    }

    public static double OrbitrapWidth(double mz) => Math.Pow(mz, 1.5) / 2e6;

    public static IEnumerable<double> TofAxis(double from, double to, int points) =>
        Enumerable.Range(0, points).Select(i => Math.Pow(double.Lerp(Math.Sqrt(from), Math.Sqrt(to), (double)i / points), 2));

    public static double Signal(double mz, (double Mz, double Height)[] peaks, Func<double, double> width)
    {
        var sum = 0.0;
        foreach (var peak in peaks)
        {
            sum += Math.Abs(mz - peak.Mz) < 0.02 * mz ? peak.Height * Math.Pow(0.5, Math.Pow(2 * (mz - peak.Mz) / width(peak.Mz), 2)) : 0;
        }

        return sum;
    }

    public static Spectrum From(IEnumerable<double> axis, Func<double, double> intensity)
    {
        var mz = axis.ToArray();
        var spectrum = new Spectrum { IsProfile = true };
        spectrum.Reset(mz.Length);
        mz.CopyTo(spectrum.Mz);
        Array.ConvertAll(mz, at => intensity(at)).CopyTo(spectrum.Intensity);
        return spectrum;
    }
}
