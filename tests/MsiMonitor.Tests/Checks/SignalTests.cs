using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Checks;

/// <summary>Dropout, signal loss and the matrix checks, each beside the anatomy that resembles its fault.</summary>
public sealed class SignalTests
{
    private static readonly Slide Framed = new() { HasMatrix = true, Margin = 4 };

    [Fact]
    public void A_stopped_laser_is_named_within_its_line_and_located_to_the_pixel()
    {
        var run = new Slide { Gain = (x, y) => (y * 48) + x >= 965 ? 0 : 1 }.Check();

        var alert = run.Only("dropout");
        Assert.Equal((965, new Pixel(6, 21)), (alert.FirstSpectrum, alert.FirstPixel));
        Assert.InRange(alert.RaisedAtSpectrum, 965, 21 * 48);
        Assert.Equal(Verdict.Fail, run.Verdict);
        Assert.Equal(CheckState.Silenced, run.Status("signal-loss").State);
    }

    [Fact]
    public void A_dropout_resolves_when_the_signal_returns_and_a_second_one_is_a_new_alert()
    {
        var run = new Slide { Gain = (_, y) => y is 10 or 11 or 30 ? 0 : 1 }.Check();

        Assert.Equal([("dropout", 480), ("dropout", 1440)], run.Alerts.Select(alert => (alert.Check, alert.FirstSpectrum)));
        Assert.All(run.Alerts, alert => Assert.Equal(AlertState.Resolved, alert.State));
        Assert.Equal(Verdict.Fail, run.Verdict);
    }

    [Fact]
    public void Scattered_empty_pixels_and_a_hole_are_no_dropout()
    {
        var random = new Random(1);
        var empty = Enumerable.Range(0, 48 * 48).Select(_ => random.NextDouble() < 0.25).ToArray();

        new Slide { Gain = (x, y) => empty[(y * 48) + x] ? 0 : 1 }.Check().Only("empty-pixels");
        new Slide { Gain = (x, y) => x is > 15 and < 30 && y is > 15 and < 30 ? 0 : 1 }.Check().AssertSilent();
    }

    [Fact]
    public void A_round_section_in_dark_surroundings_ends_without_a_dropout() =>
        new Slide { Gain = (x, y) => double.Hypot(x - 24, y - 22) < 20 ? 1 : 0 }.Check().AssertSilent();

    [Theory]
    [InlineData(45, 0)]
    [InlineData(24, 1)]
    public void A_dark_tip_of_an_outline_is_its_rim_and_a_dark_middle_is_not(int darkFrom, int alerts)
    {
        var slide = new Slide { Gain = (_, y) => y >= darkFrom ? 0 : 1 };

        var run = slide.Check(spectra => spectra.Where(spectrum => double.Hypot(spectrum.Pixel.X - 24.5, spectrum.Pixel.Y - 24.5) < 24));

        Assert.Equal(alerts, run.Alerts.Count);
    }

    [Fact]
    public void A_run_that_never_has_signal_fails() =>
        Assert.Equal(0, new Slide { Gain = (_, _) => 0 }.Check().Only("dropout").FirstSpectrum);

    [Fact]
    public void A_dropout_that_leaves_a_fifth_of_the_total_in_noise_peaks_is_named()
    {
        var (slide, random) = (new Slide(), new Random(1));
        var engine = new RunEngine(slide.Header, new CheckOptions());
        foreach (var (index, spectrum) in slide.Spectra().Index())
        {
            for (var i = 0; index >= 960 && i < spectrum.Count; i++)
            {
                (spectrum.Mz[i], spectrum.Intensity[i]) = (spectrum.Mz[i] + 1 + (10 * random.NextDouble()), spectrum.Intensity[i] / 5);
            }

            engine.Add(spectrum);
        }

        Assert.Equal(960, engine.Assess().Only("dropout").FirstSpectrum);
    }

    [Fact]
    public void A_run_of_nothing_but_noise_peaks_fails()
    {
        var (engine, random, spectrum) = (new RunEngine(new Slide().Header, new CheckOptions()), new Random(1), new Spectrum());
        for (var i = 0; i < 400; i++)
        {
            spectrum.Reset(2);
            spectrum.Pixel = new Pixel(i % 20, i / 20);
            (spectrum.Mz[0], spectrum.Mz[1]) = (200 + (400 * random.NextDouble()), 600 + (400 * random.NextDouble()));
            (spectrum.Intensity[0], spectrum.Intensity[1]) = (1 + random.NextDouble(), 1 + random.NextDouble());
            engine.Add(spectrum);
        }

        engine.Complete();
        Assert.Contains("only noise", engine.Assess().Only("dropout").Symptom);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_step_is_named_within_four_lines_and_measured(bool framed)
    {
        var run = ((framed ? Framed : new Slide()) with { Gain = (_, y) => y >= 24 ? 0.3 : 1 }).Check();

        Assert.InRange(run.Only("signal-loss").RaisedAtSpectrum, 24 * 48, 28 * 48);
        Assert.InRange(run.Status("signal-loss").Value.Value, 0.25, 0.35);
    }

    [Fact]
    public void A_step_that_takes_most_ions_below_the_detection_threshold_is_still_seen() =>
        new Slide { Gain = (_, y) => y >= 24 ? 0.15 : 1, Floor = 190 }.Check().Only("signal-loss");

    [Fact]
    public void A_step_into_tissue_that_grows_brighter_is_still_seen() =>
        new Slide { Gain = (_, y) => Math.Exp(0.09 * Math.Min(y, 30)) * (y >= 24 ? 0.33 : 1) }.Check().Only("signal-loss");

    [Fact]
    public void A_fade_too_slow_for_a_step_is_named() =>
        (Framed with { Height = 90, Gain = (_, y) => Math.Pow(0.15, y / 90.0) }).Check().Only("signal-loss");

    [Fact]
    public void A_lasting_loss_never_becomes_the_new_normal_and_resolves_on_recovery()
    {
        var lasting = new Slide { Height = 90, Gain = (_, y) => y >= 20 ? 0.3 : 1 };
        var mended = lasting with { Gain = (_, y) => y is >= 20 and < 70 ? 0.3 : 1 };

        Assert.Equal(AlertState.Firing, lasting.Check().Only("signal-loss").State);
        Assert.InRange(mended.Check().Only("signal-loss").ResolvedAtSpectrum.Value, 70 * 48, 78 * 48);
    }

    [Fact]
    public void A_dim_layer_of_other_composition_is_anatomy_even_from_end_to_end() =>
        new Slide { Tissue = (_, y, ion) => y < 24 ? 1 : ion % 2 == 0 ? 0.6 : 0.06 }.Check().AssertSilent();

    [Fact]
    public void A_dim_patch_that_spares_part_of_the_line_is_anatomy() =>
        new Slide { Gain = (x, y) => y >= 24 && x < 30 ? 0.25 : 1 }.Check().AssertSilent();

    [Fact]
    public void Tissue_that_dims_while_the_bare_matrix_holds_is_no_signal_loss() =>
        (Framed with { Tissue = (_, y, _) => y >= 24 ? 0.35 : 1 }).Check().AssertSilent();

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void A_fading_matrix_is_not_taken_for_a_signal_loss(int margin) =>
        (Framed with { Margin = margin, MatrixByLine = y => Math.Pow(0.15, Math.Clamp((y - 20) / 16.0, 0, 1)) }).Check().Only("matrix-loss");

    [Fact]
    public void Tissue_that_gives_way_to_the_matrix_is_matrix_dominance() =>
        (Framed with { Tissue = (_, y, _) => y >= 24 ? 0.1 : 1 }).Check().Only("matrix-dominance");

    [Fact]
    public void A_run_dominated_by_matrix_from_its_start_is_named() =>
        new Slide { HasMatrix = true, MatrixByLine = _ => 110 }.Check().Only("matrix-dominance");

    [Fact]
    public void The_margin_gives_the_matrix_to_sample_ratio()
    {
        var run = Framed.Check();

        Assert.Equal(2400 / 800.0, run.Measures.MatrixSampleRatio.Value, 0.1);
        Assert.Equal(40 / 48.0, run.Measures.TissueShare.Value, 0.001);
        Assert.True(run.Measures.CornerMatrixRatio > 1.3);
    }

    [Fact]
    public void Without_matrix_ions_the_matrix_checks_do_not_pass_by_default()
    {
        var run = new Slide().Check();

        Assert.All(
            ["matrix-loss", "matrix-dominance", "mass-offset", "resolution-loss", "stalled"],
            check => Assert.Equal((CheckState.NotMeasurable, null), (run.Status(check).State, run.Status(check).Value)));
        Assert.Null(run.Measures.MatrixSampleRatio);
    }
}
