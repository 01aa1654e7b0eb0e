using System.Text;
using MathNet.Numerics.Distributions;
using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Images.TestImages;

namespace MsiMonitor.Tests.Calibration;

public class QualityModelTests
{
    private const string Valid =
        """{"formatVersion": 1, "model": {"terms": [{"measure": "structure1", "weight": 2}], "worstRated": 0.2, "bestRated": 0.4}}""";

    private static readonly QualityModel Simple = new([new QualityTerm("structure1", 2)], WorstRated: 0.2, BestRated: 0.4);

    private readonly Random _random = new(11);

    public static TheoryData<int, int, bool> Frames =>
        new() { { 24, 30, false }, { 126, 73, true }, { 90, 90, false }, { 260, 200, true }, { 200, 32, false } };

    private Func<double>[] Noises =>
    [
        _random.NextDouble,
        () => Normal.Sample(_random, 0, 1),
        () => Math.Exp(Normal.Sample(_random, 0, 3)),
        () => Cauchy.Sample(_random, 0, 1),
        () => _random.Next(2),
        () => _random.Next(20) / 19,
        () => _random.Next(100) / 99,
        () => _random.NextDouble() + (_random.Next(200) == 0 ? 1e4 : 0),
    ];

    [Theory]
    [InlineData(0.1, 25)]
    [InlineData(0.2, 75)]
    [InlineData(0.07, 10)]
    [InlineData(0.23, 90)]
    [InlineData(0.25, 95)]
    [InlineData(0.05, 5)]
    public void The_scale_is_straight_from_10_to_90_and_bends_beyond(double structure, double points) =>
        Assert.Equal(points, Simple.Of([structure]), 1e-9);

    [Fact]
    public void The_scale_always_rises_and_stays_between_0_and_100()
    {
        var points = Enumerable.Range(-500, 1000).Select(step => Simple.Of([step / 100.0])).ToList();

        Assert.All(points.Zip(points.Skip(1)), pair => Assert.True(pair.First > 0 && pair.First < pair.Second && pair.Second < 100));
    }

    [Theory]
    [MemberData(nameof(Frames))]
    public void Noise_gets_next_to_nothing_whatever_its_kind_size_and_outline(int width, int height, bool isOval) =>
        Assert.All(Noises, noise => Assert.InRange(Quality(width, height, isOval, (_, _) => noise()), 0, 3));

    [Theory]
    [MemberData(nameof(Frames))]
    public void Faint_anatomy_ranks_above_every_noise(int width, int height, bool isOval)
    {
        double Gaussian() => Normal.Sample(_random, 0, 1);
        double Patch(int x, int y) =>
            Math.Exp(-(Math.Pow((x - (width / 2)) / (0.15 * width), 2) + Math.Pow((y - (height / 2)) / (0.15 * height), 2)));
        Func<int, int, double>[] faint =
        [
            (x, _) => (x < width / 2 ? 1 : 0) + Gaussian(),
            (x, y) => (4 * Patch(x, y)) + Gaussian(),
            (x, _) => _random.NextDouble() < (x < width / 2 ? 0.45 : 0.02) ? 1 : 0,
            (x, y) => x == width / 2 && y == height / 2 ? 1e6 : (x < width / 2 ? 1 : 0) + Gaussian(),
            (x, y) => x == width / 2 && y == height / 2 ? 0 : (x < width / 2 ? 1_001 : 1_000) + Gaussian(),
        ];

        var bestNoise = Noises.Max(noise => Quality(width, height, isOval, (_, _) => noise()));

        Assert.All(faint, anatomy => Assert.InRange(Quality(width, height, isOval, anatomy), bestNoise + 3, 100));
    }

    [Fact]
    public void Bright_pixels_that_happen_to_touch_are_not_anatomy() =>
        Assert.Equal(0, Quality(40, 40, false, (x, y) => (x, y) is (5, 5) or (6, 5) or (30, 9) or (12, 33) ? 1 : 0));

    // The term is 25 points at a structure of 0.1, and 75 at 0.2.
    [Theory]
    [InlineData(0.15, 0.3, 50)]
    [InlineData(0.1, 0.5, 40)]
    [InlineData(0.2, 0.05, 16)]
    [InlineData(0.2, 0, 0)]
    public void The_score_lies_between_the_floor_and_four_times_the_floor(double structure, double coherence, double points)
    {
        double[] measures = [.. QualityMeasures.Names.Select(name => name == "coherence" ? coherence : structure)];

        Assert.Equal(points, (Simple with { FloorSlope = 80 }).Of(measures), 1e-9);
    }

    [Fact]
    public void A_model_of_format_1_has_neither_floor_nor_ceiling()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["model.json"], Valid);
        var noise = Draw(60, 60, (_, _) => _random.NextDouble());
        var structure = Structure.Of(noise, new StructureScale(1, OfRoots: false))[0]!.Value;

        Assert.Equal(25 + (500 * (structure - 0.1)), QualityModel.Load(folder["model.json"]).Of(noise)!.Value, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Frames))]
    public void Clean_structure_scores_high_whatever_its_shape_size_and_outline(int width, int height, bool isOval)
    {
        Func<int, int, double>[] shapes =
        [
            (x, y) => double.Hypot(x - (width / 2), y - (height / 2)) < height / 4 ? 1 : 0,
            (x, _) => x,
            (x, _) => Math.Sin(x / 2.0),
            (x, y) => ((x / 8) + (y / 8)) % 2,
        ];

        Assert.All(shapes, shape => Assert.InRange(Quality(width, height, isOval, shape), 85, 100));
    }

    [Fact]
    public void Quality_falls_as_noise_is_added()
    {
        var qualities = new[] { 0, 0.3, 0.6, 1.2, 2.5, 10, 40 }
            .Select(noise => Quality(80, 60, true, (x, y) => (Math.Sin(x / 5.0) * Math.Sin(y / 6.0)) + (noise * _random.NextDouble())))
            .ToList();

        Assert.Equal(qualities.OrderDescending(), qualities);
        Assert.True(qualities[0] > 90 && qualities[^1] < 25);
    }

    [Fact]
    public void Scattered_pixels_are_not_mistaken_for_smooth_ones() =>
        Assert.Null(QualityModel.Default.Of(Draw(90, 90, (_, _) => _random.Next(10) == 0 ? _random.NextDouble() : double.NaN)));

    [Fact]
    public void A_model_is_read_back_as_written_and_as_an_editor_saves_it()
    {
        using var folder = new TempFolder();
        QualityModelFile.Write(folder["new/written.json"], QualityModel.Default);
        File.WriteAllText(folder["edited.json"], "// ours\r\n" + Valid, Encoding.Unicode);

        Assert.Equivalent(QualityModel.Default, QualityModel.Load(folder["new/written.json"]), strict: true);
        Assert.Equivalent(Simple, QualityModel.Load(folder["edited.json"]), strict: true);
    }

    [Theory]
    [InlineData(Valid, "", "not a quality model")]
    [InlineData(Valid, "null", "not a quality model")]
    [InlineData(Valid, "left,right,rating", "not a quality model")]
    [InlineData(Valid, """{"formatVersion": 3, "model": 5}""", "format version is 3")]
    [InlineData(", \"weight\": 2", "", "missing at line 1")]
    [InlineData("\"structure1\"", "null", "not a quality model")]
    [InlineData("structure1", "beauty", "\"beauty\" is unknown")]
    [InlineData("""{"measure": "structure1", "weight": 2}""", "", "empty")]
    [InlineData("""{"measure": "structure1", "weight": 2}""", "null", "gap")]
    [InlineData("2}", "2, \"minimum\": 1, \"maximum\": 0}", "above its maximum")]
    [InlineData("2}", "1e999}", "too large")]
    [InlineData("0.4", "0.4, \"floorSlope\": -1", "floorSlope must be")]
    [InlineData("0.4", "0.2", "bestRated must be above")]
    public void A_bad_model_file_is_named_with_its_fault(string part, string replacement, string cause)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["model.json"], Valid.Replace(part, replacement));

        var problem = Assert.Throws<UnusableInputException>(() => QualityModel.Load(folder["model.json"]));

        Assert.Equal(folder["model.json"], problem.Subject);
        Assert.Contains(cause, problem.Cause);
    }

    private static double Quality(int width, int height, bool isOval, Func<int, int, double> value) => QualityModel.Default.Of(Draw(
        width, height, (x, y) => isOval && double.Hypot((2.0 * x / width) - 1, (2.0 * y / height) - 1) > 1 ? double.NaN : value(x, y)))!.Value;
}
