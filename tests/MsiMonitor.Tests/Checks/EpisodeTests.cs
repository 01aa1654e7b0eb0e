using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Tests.Checks;

/// <summary>One episode, one alert; and what a finished run says of itself.</summary>
public sealed class EpisodeTests
{
    private static readonly Slide Interrupted = new() { Height = 80, Gain = (_, y) => y is >= 20 and < 40 ? 0.3 : 1 };

    public static TheoryData<string, int> Intermittent
    {
        get
        {
            var data = new TheoryData<string, int>();
            foreach (var check in new[] { "dropout", "signal-loss", "stripes", "saturation", "mass-drift", "hot-spots" })
            {
                Array.ForEach([6, 17, 35], period => data.Add(check, period));
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(Intermittent))]
    public void A_fault_that_comes_and_goes_makes_no_check_flap(string check, int period)
    {
        bool IsOn(int y) => y >= 12 && (y - 12) / period % 2 == 0;
        var slide = new Slide { Width = 44, Height = 300, Ions = 8 };
        var run = (check switch
        {
            "dropout" => slide with { Gain = (_, y) => IsOn(y) ? 0 : 1 },
            "signal-loss" => slide with { Gain = (_, y) => IsOn(y) ? 0.25 : 1 },
            "stripes" => slide with { Gain = (_, y) => IsOn(y) && y % 2 == 0 ? 0.55 : 1 },
            "saturation" => slide with { Gain = (_, y) => IsOn(y) ? 2 : 1, Ceiling = 4500 },
            "mass-drift" => slide with { PpmByLine = y => IsOn(y) ? 20 : 0 },
            _ => slide with { Gain = (x, y) => IsOn(y) && ((7 * x) + (13 * y)) % 23 == 0 ? 20 : 1 },
        }).Check();

        Assert.Contains(run.Alerts, alert => alert.Check == check);
        Assert.All(run.Alerts.CountBy(alert => alert.Check), alerts => Assert.InRange(alerts.Value, 1, 2));
    }

    [Theory]
    [InlineData(0, 12)]
    [InlineData(3, 12)]
    [InlineData(6, 12)]
    [InlineData(6, 40)]
    public void Dark_pixels_in_the_opening_line_are_no_dropout(int from, int count) =>
        new Slide { Width = 100, Height = 20, Gain = (x, y) => y == 0 && x >= from && x < from + count ? 0 : 1 }.Check().AssertSilent();

    [Fact]
    public void The_opening_pixels_are_part_of_the_first_line()
    {
        var run = new Slide { Height = 5 }.Check();

        Assert.Equal([(1, 0), (2, 48), (3, 96), (4, 144), (5, 192)], run.Curves.Select(point => (point.Line, point.Spectrum)));
    }

    [Fact]
    public void A_laser_that_stops_in_the_opening_line_is_named() =>
        new Slide { Width = 100, Height = 4, Gain = (x, y) => y == 0 && x < 70 ? 1 : 0 }.Check().Only("dropout");

    [Fact]
    public void An_alert_outlasts_a_short_return_of_the_signal_which_still_counts_as_usable()
    {
        var run = new Slide { Height = 50, Gain = (_, y) => y is (>= 10 and < 15) or (>= 20 and < 25) ? 0 : 1 }.Check();

        Assert.Equal((10 * 48, 25 * 48), (run.Only("dropout").FirstSpectrum, run.Alerts[0].ResolvedAtSpectrum));
        Assert.Equal(0.8, run.UsableShare.Value, 0.001);
    }

    [Fact]
    public void The_map_shows_the_lines_that_a_fault_has_spoiled()
    {
        var engine = Interrupted.Feed();
        engine.Complete();
        var image = engine.SnapshotTic().Value;
        int[] spoiled = [.. Enumerable.Range(0, 80).Where(y => image.LabelAt(new(9, y + 1)) == PixelLabel.Spoiled)];

        Assert.Equal(Enumerable.Range(20, 20), spoiled);
        Assert.Equal(0.75, engine.Assess().UsableShare.Value, 0.001);
    }

    [Fact]
    public void A_finished_run_gives_its_worst_reading_and_where_that_was()
    {
        var drift = new Slide { Height = 60, PpmByLine = y => Math.Max(0, 7 - Math.Abs(y - 25)) }.Check().Status("mass-drift");
        var loss = Interrupted.Check().Status("signal-loss");

        Assert.Equal(6.5, drift.Value.Value, 0.6);
        Assert.InRange(drift.WorstPixel.Value.Y, 26, 27);
        Assert.Equal(0.3, loss.Value.Value, 0.04);
        Assert.InRange(loss.WorstSpectrum.Value, 20 * 48, 40 * 48);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Only_a_growing_run_is_told_to_pause(double gain)
    {
        var engine = new Slide { Gain = (_, y) => y < 24 ? 1 : gain }.Feed();
        var live = engine.Assess().Alerts.Single();
        engine.Complete();
        var afterwards = engine.Assess().Alerts.Single();

        Assert.Contains("pause the run", live.Message);
        Assert.DoesNotContain("pause", afterwards.Message);
        Assert.Equal(live.Key, afterwards.Key);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 5)]
    [InlineData(300, 1)]
    [InlineData(4, 60)]
    [InlineData(48, 48)]
    public void Each_check_that_cannot_be_measured_gives_a_reason_and_then_a_remedy(int width, int height)
    {
        var unmeasured = new Slide { Width = width, Height = height }.Check().Checks.Where(check => check.State == CheckState.NotMeasurable);

        Assert.NotEmpty(unmeasured);
        Assert.All(unmeasured, check => Assert.Matches(@"\. (Acquire|Check|Export|Set|Store|Use|Name|Add|Have|Wait) ", check.Detail));
    }
}
