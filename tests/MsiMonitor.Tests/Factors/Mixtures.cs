using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Tests.Regions;

namespace MsiMonitor.Tests.Factors;

/// <summary>Pixels mixed from known spectra. The last component is a lesion, in the last quarter of the pixels only.</summary>
internal sealed class Mixtures
{
    public const int Features = 41;

    private readonly Random _random;

    public Mixtures(int pixels = 1600, int components = 3, int seed = 1)
    {
        _random = new Random(seed);
        Spectra = [.. Enumerable.Range(0, components).Select(k =>
        {
            // Each has features of its own, and the first has a little of all others, so that no bin is empty.
            var spectrum = Generate.LinearRangeMap(0, 1, Features - 1, i => i % components == k || i % 7 == 6 ? 1 + _random.NextDouble() : 0);
            spectrum = k == 0 ? [.. spectrum.Select((value, i) => i % components == components - 1 ? value + 0.2 : value)] : spectrum;
            return Array.ConvertAll(spectrum, value => value / spectrum.Sum());
        })];
        Amounts = [.. Enumerable.Range(0, pixels).Select(row => Spectra
            .Select((_, k) => k == components - 1 && row < pixels * 3 / 4 ? 0 : 3000 + Gamma.Sample(_random, 1, 1 / 6000.0)).ToArray())];
    }

    public double[][] Spectra { get; }

    public double[][] Amounts { get; }

    public static double Cosine(double[] a, double[] b) => 1 - Distance.Cosine(a, b);

    /// <param name="noise">Turns an expected count into a value; Poisson by default.</param>
    public FeatureTable Table(double scale = 1, Func<Random, double, double> noise = null) => Sections.Table(
        Sections.Grid(40, Amounts.Length / 40),
        Features,
        (row, i) => scale * (noise ?? ((random, mean) => Poisson.Sample(random, mean)))(_random, Spectra.Zip(Amounts[row], (p, q) => p[i] * q).Sum()));

    public static void Write(string path, FeatureTable table) => File.WriteAllLines(path, table.Pixels
        .Select((pixel, row) => $"{pixel.X},{pixel.Y},{string.Join(',', table.Row(row).ToArray())}")
        .Prepend($"x,y,{string.Join(',', table.Mz)}"));
}
