using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Tests.Checks;

/// <summary>Tissue, background and the gain of each line, on slides whose shapes and gains are known.</summary>
public sealed class SectionTests
{
    private static readonly Slide Disc = new() { Width = 64, Height = 72, Shape = (x, y) => double.Hypot(x - 32, y - 42) < 24 };

    private static readonly Dictionary<string, Slide> Backgrounds = new()
    {
        ["empty"] = Disc,
        ["named matrix"] = Disc with { HasMatrix = true },
        ["a thirtieth"] = Disc with { Background = _ => 1 / 30.0 },
        ["a quarter"] = Disc with { Background = _ => 0.25 },
        ["two ions"] = Disc with { Ions = 2, Background = _ => 0.05 },
        ["two thousand ions"] = Disc with { Ions = 2000, Background = ion => ion < 5 ? 0.1 : 0.05 },
        ["brighter"] = Disc with { Background = ion => ion < 5 ? 0.3 : 3 },
        ["other ions"] = Disc with { Background = ion => ion < 14 ? 0 : 4, Tissue = (_, _, ion) => ion < 14 ? 1 : 0.1 },
    };

    public static TheoryData<string> Kinds => [.. Backgrounds.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_background_is_told_from_the_tissue_in_the_lines_before_it_too(string kind)
    {
        var engine = Backgrounds[kind].Feed();
        engine.Complete();
        var (run, image) = (engine.Assess(), engine.SnapshotTic().Value);
        var pixels = Enumerable.Range(0, 64 * 72).Select(i => (X: i % 64, Y: i / 64)).ToArray();

        run.AssertSilent();
        Assert.Equal(Math.PI * 24 * 24 / (64 * 72), run.Overall.TissueShare.Value, 0.03);
        Assert.InRange(pixels.Count(p => Disc.Shape(p.X, p.Y) != (image.LabelAt(new(p.X + 1, p.Y + 1)) == PixelLabel.Tissue)), 0, 90);
        Assert.All(pixels.Take(64 * 15), p => Assert.Equal(PixelLabel.Background, image.LabelAt(new(p.X + 1, p.Y + 1))));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_step_is_named_on_any_background_and_the_dimmed_tissue_counts_as_spoiled(string kind)
    {
        var run = (Backgrounds[kind] with { Gain = (_, y) => y >= 42 ? 0.3 : 1 }).Check();

        Assert.Equal(42 * 64, run.Only("signal-loss").FirstSpectrum);
        Assert.Equal(0.5, run.UsableShare.Value, 0.05);
    }

    [Fact]
    public void A_fade_is_named_where_the_background_is_only_a_little_dimmer() =>
        (Backgrounds["a quarter"] with { Gain = (_, y) => Math.Pow(0.2, Math.Clamp((y - 30) / 20.0, 0, 1)) }).Check().Only("signal-loss");

    [Fact]
    public void A_run_without_background_is_all_tissue_even_with_bright_specks()
    {
        var specked = new Slide { Gain = (x, y) => double.Hypot(x - 24, y - 24) < 3 ? 12 : 1 };

        Assert.Equal(1, new Slide().Check().Overall.TissueShare);
        Assert.Equal(1, specked.Check().Overall.TissueShare);
    }

    [Theory]
    [InlineData(0.25, 0)]
    [InlineData(0.03, 0)]
    [InlineData(0.03, 0.04)]
    [InlineData(0, 0.1)]
    public void A_straight_end_of_the_section_is_no_fault(double background, double slope) => new Slide
    {
        Width = 100,
        Height = 60,
        Shape = (x, y) => x is > 10 and < 90 && y > 5 && y < 40 + (slope * x),
        Background = _ => background,
    }.Check().AssertSilent();

    [Fact]
    public void A_section_that_fades_out_into_a_steady_background_is_no_loss_of_signal() => (Disc with
    {
        Shape = (x, y) => x is > 10 and < 54 && y > 5,
        Background = _ => 0.08,
        Tissue = (x, y, ion) => double.Lerp(1, 0.12 / Slide.Pattern(x, y, ion), Math.Clamp((y - 50) / 6.0, 0, 1)),
    }).Check().AssertSilent();

    [Fact]
    public void Cores_of_unlike_brightness_that_are_acquired_one_by_one_are_not_compared()
    {
        static int Core(int x, int y) => (x / 18) + (4 * (y / 18));
        var slide = new Slide { Width = 72, Height = 54, Gain = (x, y) => Core(x, y) % 2 == 0 ? 1 : 0.3 };

        slide.Check(spectra => spectra.Where(s => double.Hypot(((s.Pixel.X - 1) % 18) - 8.5, ((s.Pixel.Y - 1) % 18) - 8.5) < 7)
            .OrderBy(s => Core(s.Pixel.X - 1, s.Pixel.Y - 1))).AssertSilent();
    }

    [Fact]
    public void The_gain_of_each_line_is_what_was_laid_on_it_whatever_the_anatomy()
    {
        static double Laid(int y) => y < 30 ? 1 : 1 - (0.02 * (y - 30));
        var run = new Slide { Width = 100, Height = 66, Gain = (_, y) => Laid(y), Tissue = (x, y, _) => x < 40 && y > 15 ? 3 : 1 }.Check();
        var gains = run.Curves.Where(point => point.Gain is not null).ToArray();

        Assert.InRange(gains.Length, 60, 66);
        Assert.All(gains, point => Assert.Equal(0, Math.Log(point.Gain.Value / Laid(point.Line - 1)), 0.12));
        Assert.InRange(gains.MedianOf(point => point.GainError).Value, 0.001, 0.03);
    }

    [Fact]
    public void A_decay_over_thousands_of_lines_is_named_and_drawn_from_start_to_end()
    {
        var run = new Slide { Width = 20, Height = 3000, Ions = 8, Gain = (_, y) => Math.Pow(0.2, y / 3000.0) }.Check();

        run.Only("signal-loss");
        Assert.All(run.Curves, point => Assert.NotNull(point.Gain));
        Assert.Equal(0.2, run.Curves[^1].Gain.Value / run.Curves[0].Gain.Value, 0.08);
    }

    [Fact]
    public void The_onset_of_a_loss_lies_in_the_region_that_has_it()
    {
        var slide = new Slide
        {
            HasMatrix = true,
            Margin = 8,
            Place = (x, y) => y < 24 ? new(x, y) : new(x + 500, y + 300),
            Gain = (_, y) => y < 24 ? 1 : 0.25,
        };

        Assert.InRange(slide.Check().Only("signal-loss").FirstSpectrum, 24 * 48, 27 * 48);
    }

    [Fact]
    public void A_step_up_is_noted_and_raises_nothing()
    {
        var run = new Slide { Gain = (_, y) => y < 24 ? 0.25 : 1 }.Check();

        run.AssertSilent();
        Assert.Contains(run.Notes, note => note.StartsWith("The gain steps up", StringComparison.Ordinal) && note.Contains("x 1, y 25"));
    }
}
