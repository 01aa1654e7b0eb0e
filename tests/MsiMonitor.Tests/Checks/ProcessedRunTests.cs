using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Checks;

/// <summary>
/// What was done to a run after its acquisition is recognised, and neither passes a check nor is blamed on the instrument.
/// </summary>
public sealed class ProcessedRunTests
{
    private static readonly Slide Stepped = new() { Gain = (_, y) => y < 24 ? 1 : 0.3 };
    private static readonly RunHeader Table = new() { Name = "table", Features = [.. Enumerable.Range(0, 20).Select(Slide.MzOf)] };

    [Theory]
    [InlineData("total ion current", 1, 9)]
    [InlineData("total ion current", 1, 3)]
    [InlineData("total ion current", 1000, 0)]
    [InlineData("root mean square", 1, 9)]
    [InlineData("median", 37.5, 9)]
    [InlineData("base peak", 100, 9)]
    [InlineData("base peak", 999, 0)]
    [InlineData("ion at m/z 614", 1, 9)]
    public void A_normalised_run_says_so_and_its_step_does_not_pass(string norm, double scale, int decimals)
    {
        var run = Stepped.Check(Each(values =>
        {
            var size = norm[0] switch
            {
                't' => values.Sum(),
                'r' => Math.Sqrt(values.Average(value => value * value)),
                'm' => values.Order().Skip(9).Take(2).Average(),
                'b' => values.Max(),
                _ => values[1],
            };
            return [.. values.Select(value => Math.Round(scale * value / size, decimals))];
        }));

        run.AssertSilent();
        Assert.Contains(run.Notes, note => note.Contains("normalised") && note.Contains(norm));
        Assert.All(["signal-loss", "stripes", "hot-spots"], check => Assert.Equal(CheckState.NotMeasurable, run.Status(check).State));
        Assert.All(run.Curves, point => Assert.Null(point.Gain));
    }

    [Fact]
    public void Neither_a_constant_offset_nor_single_counts_nor_a_detectors_ceiling_passes_for_normalisation()
    {
        var many = new Slide { Ions = 150, Height = 12 };
        RunAssessment[] runs =
        [
            many.Check(Each(values => [.. values.Select(value => value + 1e7)])),
            many.Check(Each(values => [.. values.Select((value, ion) => ion < 100 ? 250 : value + 250)])),
            (many with { Ceiling = 1800 }).Check(),
        ];

        Assert.All(runs, run => Assert.DoesNotContain(run.Notes, note => note.Contains("normalised") || note.Contains("clipped")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Images_that_were_clipped_one_by_one_are_no_saturation(bool eightBits)
    {
        double Clip(double value, int ion) => Math.Min(value / (300 * (1 + (ion % 5))), 2.1);
        var run = new Slide().Check(
            Each(values => [.. values.Select((value, ion) => eightBits ? Math.Round(255 * Clip(value, ion) / 2.1) : (ion + 9) * Clip(value, ion))]),
            Table);

        run.AssertSilent();
        Assert.Contains(run.Notes, note => note.Contains("clipped"));
        Assert.Equal(CheckState.NotMeasurable, run.Status("saturation").State);
    }

    [Fact]
    public void Zeros_around_and_between_two_regions_of_a_table_are_padding()
    {
        var slide = new Slide { Width = 70, Height = 50, Floor = -1, Gain = (x, y) => x < 10 || y is >= 20 and < 30 ? 0 : 1 };
        var run = slide.Check(spectra => spectra, Table);

        run.AssertSilent();
        Assert.Contains(run.Notes, note => note.Contains("padded"));
        Assert.Equal((CheckState.NotMeasurable, 1), (run.Status("dropout").State, run.UsableShare));
        Assert.Equal(60 * 40 / 3500.0, run.Overall.TissueShare.Value, 0.03);
    }

    [Fact]
    public void A_signal_that_stops_for_good_is_a_dropout_in_a_padded_table_too() =>
        new Slide { Width = 70, Floor = -1, Gain = (x, y) => x < 10 || y >= 30 ? 0 : 1 }.Check(spectra => spectra, Table).Only("dropout");

    [Theory]
    [InlineData("a table")]
    [InlineData("a step across the lines")]
    [InlineData("times")]
    public void A_run_that_was_sorted_by_x_says_so_and_does_not_pass_what_needs_the_order(string sign)
    {
        var run = (sign == "a step across the lines" ? Stepped : new Slide()).Check(
            spectra => spectra.Select((spectrum, i) => With(spectrum, () => spectrum.Seconds = sign == "times" ? i : null))
                .OrderBy(spectrum => spectrum.Pixel.X),
            sign == "a table" ? Table : null);

        Assert.Contains(run.Notes, note => note.Contains("sorted"));
        Assert.Equal(CheckState.NotMeasurable, run.Status("signal-loss").State);
    }

    [Fact]
    public void A_raster_that_is_simply_vertical_is_measured()
    {
        var run = new Slide { Place = (x, y) => new(y, x) }.Check();

        Assert.DoesNotContain(run.Notes, note => note.Contains("sorted"));
        Assert.Equal(CheckState.Ok, run.Status("signal-loss").State);
    }

    [Theory]
    [InlineData("pixel")]
    [InlineData("line")]
    [InlineData("two lines in three")]
    public void Fragment_spectra_are_kept_out_of_the_way(string every)
    {
        bool IsTandem(Pixel pixel) => every switch { "pixel" => pixel.X % 2 == 1, "line" => pixel.Y % 2 == 1, _ => pixel.Y % 3 > 0 };
        RunAssessment Check(double step) => new Slide
        {
            Width = 96,
            Height = 90,
            Gain = (x, y) => IsTandem(new(x + 1, y + 1)) ? 0.02 * (1 + (x * y % 7)) : y < 45 ? 1 : step,
        }.Check(spectra => spectra.Select(s => With(s, () => s.Kind = new(IsTandem(s.Pixel) ? 2 : 1, Polarity.Positive))));

        Check(1).AssertSilent();
        Check(0.3).Only("signal-loss");
        Assert.Contains(Check(1).Notes, note => note.Contains("MS/MS"));
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 0.3, 0.75)]
    [InlineData(0.3, 0.3, 0.5)]
    public void Each_polarity_is_checked_by_itself_and_a_fault_in_both_is_one_alert(double positive, double negative, double usable)
    {
        var run = new Slide { Height = 80, Gain = (_, y) => y % 2 == 0 ? y < 40 ? 1 : positive : 0.2 * (y < 40 ? 1 : negative) }
            .Check(spectra => spectra.Select(s => With(s, () => s.Kind = new(1, s.Pixel.Y % 2 == 1 ? Polarity.Positive : Polarity.Negative))));

        Assert.Equal(negative < 1 ? ["signal-loss"] : [], run.Alerts.Select(alert => alert.Check));
        Assert.All(run.Alerts, alert => Assert.Contains(positive < 1 ? "positive MS1" : "negative MS1", alert.Symptom));
        Assert.Equal(usable, run.UsableShare.Value, 0.01);
    }

    [Theory]
    [InlineData("DHB")]
    [InlineData(null)]
    public void A_polarity_that_the_matrix_ions_contradict_is_noted(string? matrix)
    {
        var slide = new Slide { HasMatrix = true, Margin = 4, Height = 12 };
        RunAssessment Check(Polarity stated) => slide.Check(spectra => spectra, slide.Header with { Matrix = matrix, Polarity = stated });

        Assert.Contains(Check(Polarity.Negative).Notes, note => note.Contains("says negative, but they are those of positive mode"));
        Assert.DoesNotContain(Check(Polarity.Positive).Notes, note => note.Contains("contradict"));
    }

    private static Spectrum With(Spectrum spectrum, Action change)
    {
        change();
        return spectrum;
    }

    private static Func<IEnumerable<Spectrum>, IEnumerable<Spectrum>> Each(Func<double[], double[]> process) =>
        spectra => spectra.Select(spectrum => With(spectrum, () => process(spectrum.Intensity.ToArray()).CopyTo(spectrum.Intensity)));
}
