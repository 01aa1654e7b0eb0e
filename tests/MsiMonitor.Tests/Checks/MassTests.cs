using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Tests.Checks;

public sealed class MassTests
{
    [Theory]
    [InlineData(30)]
    [InlineData(-150)]
    public void A_drift_is_measured_and_loses_no_ion(double ppm)
    {
        var run = new Slide { HasMatrix = true, PpmByLine = y => ppm * Math.Clamp((y - 15) / 20.0, 0, 1) }.Check();

        run.Only("mass-drift");
        Assert.Equal(ppm, run.Measures.MassDriftPpm.Value, 0.5);
        Assert.Equal(ppm, run.Measures.MassErrorPpm.Value, 0.5);
    }

    [Fact]
    public void A_drift_that_hovers_about_its_limit_fires_once() =>
        new Slide { Height = 70, PpmByLine = y => y < 10 ? 0 : y / 6 % 2 == 0 ? 12 : 8 }.Check().Only("mass-drift");

    [Fact]
    public void A_limit_is_a_setting_and_a_check_can_be_switched_off()
    {
        var slide = new Slide { PpmByLine = y => y < 20 ? 0 : 6 };

        slide.Check().AssertSilent();
        slide.Check(new() { MassDrift = { LimitPpm = 4 } }).Only("mass-drift");
        var off = slide.Check(new() { MassDrift = { LimitPpm = 4, Enabled = false } });
        Assert.Equal((0, CheckState.Disabled), (off.Alerts.Count, off.Status("mass-drift").State));
    }

    [Fact]
    public void An_offset_from_the_start_is_measured_against_the_matrix()
    {
        var run = new Slide { HasMatrix = true, PpmByLine = _ => -25 }.Check();

        Assert.Equal(0, run.Only("mass-offset").FirstSpectrum);
        Assert.Equal(-25, run.Status("mass-offset").Value.Value, 0.5);
    }

    [Fact]
    public void An_offset_is_measured_against_lock_masses()
    {
        var run = new Slide { PpmByLine = _ => 18 }.Check(new() { LockMasses = [Slide.MzOf(3), Slide.MzOf(9)] });

        run.Only("mass-offset");
        Assert.Equal(18, run.Measures.MassErrorPpm.Value, 0.5);
    }

    [Fact]
    public void A_matrix_that_nobody_named_is_recognised()
    {
        var slide = new Slide { HasMatrix = true, Height = 8 };
        var engine = new RunEngine(slide.Header with { Matrix = null }, new CheckOptions());
        slide.Spectra().ToList().ForEach(engine.Add);

        Assert.Equal("DHB", engine.Assess().Matrix);
        Assert.Null(new Slide { Height = 8 }.Check().Matrix);
    }

    [Fact]
    public void Wider_peaks_are_a_loss_of_resolution()
    {
        var run = new Slide { WidthByLine = y => y < 24 ? 1 : 2 }.Check();

        run.Only("resolution-loss");
        Assert.Equal(2, run.Status("resolution-loss").Value.Value, 0.01);
        Assert.Equal(25_000, run.Measures.ResolvingPower.Value, 50.0);
    }
}
