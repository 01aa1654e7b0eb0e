using MathNet.Numerics.Distributions;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Regions;

internal static class Sections
{
    public static ComparisonOptions Raw { get; } = new() { NormalizeTic = false, TakeLogarithm = false };

    public static Pixel[] Grid(int width, int height) => [.. Enumerable.Range(0, width * height).Select(i => new Pixel(i % width, i / width))];

    /// <param name="value">By row and feature.</param>
    public static FeatureTable Table(Pixel[] pixels, int features, Func<int, int, double> value) => new(
        [.. Enumerable.Range(500, features).Select(mz => (double)mz)],
        pixels,
        [.. pixels.SelectMany((_, row) => Enumerable.Range(0, features).Select(feature => (float)value(row, feature)))],
        [new TableRun(new RunHeader { Name = "section" }, 0, pixels.Length)]);

    public static RegionMap Map(IEnumerable<Pixel> pixels, Func<Pixel, string> name)
    {
        var map = new RegionMap("regions");
        pixels.ToList().ForEach(pixel => map.Add(pixel, name(pixel)));
        return map;
    }

    /// <summary>Half pixel noise and half a Gaussian-like field, as a sum of random waves, about a mean of 20.</summary>
    public static FeatureTable Fields(Pixel[] pixels, int features, double width, Func<Pixel, int, double> shift = null)
    {
        var random = new Random(5);
        double Frequency() => Normal.Sample(random, 0, 1 / (width * Math.Sqrt(2)));
        var waves = Enumerable.Range(0, features)
            .Select(_ => Enumerable.Range(0, 48).Select(_ => (X: Frequency(), Y: Frequency(), Phase: Math.Tau * random.NextDouble())).ToArray())
            .ToArray();
        return Table(pixels, features, (row, feature) => 20 + (shift?.Invoke(pixels[row], feature) ?? 0) + Normal.Sample(random, 0, Math.Sqrt(0.5))
            + (waves[feature].Sum(wave => Math.Cos((wave.X * pixels[row].X) + (wave.Y * pixels[row].Y) + wave.Phase)) / Math.Sqrt(48)));
    }
}
