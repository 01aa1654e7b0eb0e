using System.Text.Json;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Checks;

public sealed class OddRunTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 80)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_shape_and_scale_of_run_gives_findings_with_finite_numbers(int seed)
    {
        var random = new Random(seed);
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        var width = OneOf(1, 2, 5, 17, 40, 300);
        var scale = OneOf(1e-50, 1e-15, 1, 1, 1e31, 3e34, 1e200);
        var (empty, after, from) = (OneOf(0, 0, 0.3, 0.9), OneOf(0, 1e-9, 0.1, 1, 1e9), random.Next(30));
        var slide = new Slide
        {
            Width = width,
            Height = Math.Min(300, 1800 / width),
            HasMatrix = OneOf(true, false),
            Margin = OneOf(0, 0, 4, 1000),
            Gain = (_, y) => random.NextDouble() < empty ? 0 : scale * (y < from ? 1 : after),
            MatrixByLine = OneOf<Func<int, double>>(_ => 1, y => y < from ? 1 : 0, y => y < from ? 0 : 1),
            Tissue = OneOf<Func<int, int, int, double>>((_, _, _) => 1, (_, _, ion) => ion == 0 ? 1 : 0, (_, y, _) => y < from ? 1 : 0),
            WidthByLine = OneOf<Func<int, double>>(null, _ => 1, y => y < from ? 1 : 0),
            Place = OneOf<Func<int, int, Pixel>>(
                (x, y) => new(x, y),
                (x, y) => new(x, y),
                (x, y) => new(x / 2, y),
                (x, y) => new(x, y % 7),
                (x, y) => y < from ? new(x, y) : new(y + 900, x),
                (x, y) => new(x + (y * y * 3), y)),
        };

        AssertFinite(slide.Check(new CheckOptions { Ions = OneOf<double[]>([], [Slide.MzOf(3), 50]) }));
    }

    [Fact]
    public void One_garbled_spectrum_is_skipped_and_blinds_no_check()
    {
        var run = new Slide { Gain = (x, y) => (x, y) == (9, 0) ? 1e200 : 1, PpmByLine = y => y }.Check();

        Assert.Equal(["unreadable", "mass-drift"], run.Alerts.Select(alert => alert.Check));
        Assert.StartsWith("1 of the first 10 spectra", run.Alerts[0].Symptom, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(3, 0, 1)]
    [InlineData(400, 7, 0)]
    [InlineData(400, -500, 1)]
    [InlineData(400, 0, 1e-15)]
    [InlineData(400, 0, 1e30)]
    public void Odd_profiles_give_findings_with_finite_numbers(int points, double baseline, double scale)
    {
        var (engine, spectrum, random) = (new RunEngine(new Slide().Header, new()), new Spectrum { IsProfile = true }, new Random(1));
        for (var pixel = 0; pixel < 600; pixel++)
        {
            spectrum.Pixel = new(pixel % 30, pixel / 30);
            spectrum.Reset(points);
            for (var i = 0; i < points; i++)
            {
                var peak = 100 * Slide.Pattern(pixel % 30, pixel / 30, i / 40) * Math.Exp(-Math.Pow((i % 40) - 20, 2) / 8);
                (spectrum.Mz[i], spectrum.Intensity[i]) = (500 + (i * 0.05), baseline + (scale * (peak + random.NextDouble())));
            }

            engine.Add(spectrum);
        }

        engine.Complete();
        AssertFinite(engine.Assess());
    }

    [Fact]
    public void Lines_too_short_for_stripes_say_so() =>
        Assert.Contains("Acquire a larger region", new Slide { Width = 5 }.Check().Status("stripes").Detail, StringComparison.Ordinal);

    private static void AssertFinite(RunAssessment run) =>
        Assert.DoesNotMatch("NaN|Infinity|u221E", JsonSerializer.Serialize(run, JsonConventions.Options));
}
