using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Analysis.ControlCharts;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Runs;

namespace MsiMonitor.Tests.Trends;

public sealed class TrendKeeperTests : IDisposable
{
    private readonly RunBench _bench = new();
    private TrendBoard _trends = null!;
    private TrendKeeper _keeper = null!;
    private int _runs;
    private int _measuresVersion = RunRecord.CurrentMeasuresVersion;

    public TrendKeeperTests() => Start();

    private AlertRecord[] Alerts => _bench.Alerts("trend");

    private SeriesCharts Charts => Assert.Single(_trends.All());

    private MetricChart Tic => Charts.Charts.Single(chart => chart.Metric.Name == "medianTic");

    public void Dispose()
    {
        _keeper.Dispose();
        _bench.Dispose();
    }

    [Fact]
    public void There_are_no_limits_until_twelve_runs_have_not_failed()
    {
        Steady(11);
        Acquire(1, run => run with { Verdict = Verdict.Fail });
        Assert.Equal(TrendState.NoLimitsYet, Tic.State);

        Steady(1);
        Assert.Equal(TrendState.InControl, Tic.State);
        Assert.Equal(Math.Sqrt(95 * 105), Tic.Latest!.Baseline!.ValueAt(0), 1.0);
    }

    [Fact]
    public void An_episode_has_one_alert_which_outlasts_a_restart_and_ends_soon_after_the_repair()
    {
        Steady(15);
        using var changes = _bench.Board.Events.Subscribe();
        var first = Acquire(50);
        RunEventKind Next() => changes.Reader.TryRead(out var change) ? change.Kind : RunEventKind.RunOpened;
        Assert.Equal((RunEventKind.RunCompleted, RunEventKind.AlertRaised, false), (Next(), Next(), changes.Reader.TryRead(out _)));
        Acquire(50);
        Restart();
        Acquire(50);

        var alert = Assert.Single(Alerts);
        Assert.Equal(($"{first}-trend-medianTic", "medianTic", null), (alert.Id, alert.Metric, alert.ResolvedAt));
        Assert.Equal(first, Tic.ChangePoint()!.Id);
        Assert.All(_bench.Runs, run => Assert.Equal(Verdict.Pass, run.Verdict));

        Steady(4);
        Assert.NotNull(Assert.Single(Alerts).ResolvedAt);
        Assert.Contains("back in control", Alerts[0].Symptom);
        var second = Acquire(50);
        Assert.Equal((2, second), (Alerts.Length, Tic.ChangePoint()!.Id));
    }

    [Fact]
    public void An_alert_lapses_after_thirty_days_without_a_run_and_the_next_bad_run_raises_another()
    {
        Steady(12);
        var first = Acquire(50);
        _bench.Time.Advance(TimeSpan.FromDays(29));
        Settle();
        Assert.Equal((TrendState.Violation, null), (Tic.State, Assert.Single(Alerts).ResolvedAt));

        _bench.Time.Advance(TimeSpan.FromDays(1));
        Settle();
        Assert.Equal((TrendState.Dormant, first), (Tic.State, Tic.ChangePoint()!.Id));
        Assert.NotNull(Assert.Single(Alerts).ResolvedAt);
        Assert.Contains("has lapsed", Alerts[0].Symptom);

        Acquire(50);
        Assert.Equal((2, 1), (Alerts.Length, Alerts.Count(alert => alert.ResolvedAt is null)));
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(50, true)]
    public void A_note_after_a_violation_has_the_next_run_judged_on_its_own(double tic, bool isStillFiring)
    {
        Steady(12);
        Acquire(50);
        _trends.Edit(logbook => logbook.WithNote("flex", _bench.Time.GetUtcNow().AddSeconds(1), "Source cleaned"));

        Acquire(tic);

        Assert.Equal(isStillFiring, Assert.Single(Alerts).ResolvedAt is null);
    }

    [Fact]
    public void A_quiet_metric_signals_without_an_alert()
    {
        _bench.Settings.Trends.QuietMetrics = ["medianTic"];
        Steady(12);
        Acquire(50);

        Assert.Contains(Rule.Outlier, Tic.Latest!.Point!.Signals);
        Assert.Empty(Alerts);
    }

    [Theory]
    [InlineData(20, 100, 40.0)]
    [InlineData(20, 1, null)]
    [InlineData(2, 100, null)]
    public void Tiles_that_came_over_time_give_a_pixel_rate(int tiles, int seconds, double? expected)
    {
        var record = TrendRecords.Completed(1, 100, _bench.Time.GetUtcNow());
        var run = record.Run with { Tiles = tiles, Spectra = 4_000, LastTileAt = record.Run.StartedAt.AddSeconds(seconds) };

        Assert.Equal(expected, TrendRun.Of(record with { Run = run }).Values.TryGetValue("pixelsPerSecond", out var rate) ? rate : null);
    }

    [Fact]
    public void Reading_a_run_again_neither_withdraws_its_trend_alert_nor_weighs_it()
    {
        Acquisition.WriteWhole(_bench["qc.imzML"], lines: 3);
        _bench.Pass(1);
        var (id, verdict) = (_bench.Run.Id, _bench.Run.Verdict);
        Steady(12);
        Acquire(1);
        var alert = Assert.Single(Alerts) with { Id = "of-the-real-run" };
        _bench.Board.PublishTrendAlert(id, alert);

        Acquisition.WriteWhole(_bench["qc.imzML"], lines: 4);
        _bench.Pass(1);

        var record = _bench.Store.Load(id)!;
        Assert.Equal((4 * Acquisition.Width, Verdict.Pass, Verdict.Pass), (record.Run.Spectra, verdict, record.Run.Verdict));
        Assert.Equal(alert, Assert.Single(record.Alerts));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(30, 0)]
    public void A_backlog_alerts_only_if_its_newest_run_is_recent_and_in_violation(int daysAgo, int expected)
    {
        var order = Enumerable.Range(0, 40).ToArray();
        new Random(1).Shuffle(order);
        var end = _bench.Time.GetUtcNow().AddDays(-daysAgo).AddHours(-1);
        foreach (var hour in order)
        {
            var at = end.AddHours(hour - 40);
            Acquire(hour is 15 or 22 or 30 or > 36 ? 50 : 95 + (hour % 2 * 10), run => run with { StartedAt = at, LastTileAt = at }, 0.1);
        }

        Assert.Empty(Alerts);
        Settle();
        Assert.Equal(expected, Alerts.Length);
    }

    [Fact]
    public void Excluding_the_run_or_starting_a_guide_set_ends_the_alert_and_is_kept()
    {
        Steady(12);
        var run = Acquire(50);
        _trends.Edit(logbook => logbook.WithExclusion(run, "medianTic", "wrong slide"));
        Restart();
        Assert.NotNull(Assert.Single(Alerts).ResolvedAt);
        Assert.Equal([true, false], Charts.Charts.Select(chart => chart.Runs[^1].IsExcluded));

        _trends.Edit(logbook => logbook.WithGuideSet(Charts.Series, _bench.Time.GetUtcNow().AddSeconds(1), to: null));
        Steady(12, level: 0.1);
        Restart();
        Assert.Equal((TrendState.InControl, 1), (Tic.State, Alerts.Length));
        Assert.Equal([100, 10], new[] { Tic.Runs[0], Tic.Runs[^1] }.Select(one => Math.Round(one.Baseline!.ValueAt(0))));
    }

    [Fact]
    public void A_dated_guide_set_needs_five_runs_and_may_not_overlap_another()
    {
        Steady(7);
        var at = Charts.Runs.Select(run => run.Run.StartedAt).ToArray();
        _trends.Edit(logbook => logbook.WithGuideSet(Charts.Series, at[1], at[4]));
        Assert.Equal(TrendState.NoLimitsYet, Tic.State);
        Assert.Throws<UnusableInputException>(() => _trends.Edit(logbook => logbook.WithGuideSet(Charts.Series, at[0], at[6])));

        _trends.Edit(logbook => logbook.Without(Charts.GuideSets[0].Id).WithGuideSet(Charts.Series, at[1], at[5]));
        Assert.Equal([false, false, false, false, false, false, true], Tic.Runs.Select(run => run.Point is not null));
        Assert.Null(Tic.Runs[0].Baseline);
    }

    [Fact]
    public void Series_are_kept_apart_by_method_but_not_by_the_outermost_peaks()
    {
        Steady(1);
        Acquire(100, run => run with { MzMin = 130, MzMax = 890 });
        Acquire(100, run => run with { MzMin = null, MzMax = null });
        Acquire(100, run => run with { MzMin = 400 });
        Acquire(100, run => run with { Polarity = Polarity.Negative });
        Acquire(100, run => run with { Matrix = "CHCA" });
        Acquire(100, run => run with { Method = "QC" });
        Acquire(100, run => run with { Instrument = "other" });

        Assert.Equal([3, 1, 1, 1, 1, 1], _trends.All().Select(charts => charts.Runs.Count));
        Assert.Distinct(_trends.All().Select(charts => charts.Series.Id));
    }

    [Theory]
    [InlineData("{")]
    [InlineData("""{"formatVersion": 99}""")]
    public void A_logbook_that_cannot_be_read_is_refused_and_left_alone(string text)
    {
        var path = Path.Combine(_bench.Data, "trends.json");
        File.WriteAllText(path, text);

        Assert.Equal(path, Assert.Throws<UnusableInputException>(Restart).Subject);
        Assert.Equal(text, File.ReadAllText(path));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void New_measures_raise_no_alert_and_get_limits_of_their_own_while_telemetry_keeps_its_history(bool hasClosedGuideSet)
    {
        var start = _bench.Time.GetUtcNow();
        _measuresVersion = 1;
        Steady(14);
        if (hasClosedGuideSet)
        {
            _trends.Edit(logbook => logbook.WithGuideSet(Charts.Series, start, _bench.Time.GetUtcNow()));
        }

        _measuresVersion = 2;
        Steady(11, level: 3);
        Restart();
        Assert.Equal([TrendState.NoLimitsYet, TrendState.InControl], Charts.Charts.Select(chart => chart.State));

        Steady(3, level: 3);
        Assert.Empty(Alerts);
        Assert.Equal([.. Enumerable.Repeat<int?>(1, 14), .. Enumerable.Repeat<int?>(2, 14)], Tic.Runs.Select(run => run.MeasuresVersion));
        Assert.Equal(Math.Sqrt(95 * 105), Tic.Runs[0].Baseline!.ValueAt(0), 1e-6);
        Assert.Equal(3 * Math.Sqrt(95 * 105), Tic.Latest!.Baseline!.ValueAt(0), 1e-6);

        var fallen = Acquire(100);
        Assert.Equal($"{fallen}-trend-medianTic", Assert.Single(Alerts).Id);
    }

    [Fact]
    public void A_guide_set_across_an_upgrade_gives_each_version_its_own_runs()
    {
        var start = _bench.Time.GetUtcNow();
        _measuresVersion = 1;
        Steady(6);
        _measuresVersion = 2;
        Steady(6, level: 3);
        _trends.Edit(logbook => logbook.WithGuideSet(Charts.Series, start, _bench.Time.GetUtcNow()));

        Assert.Equal([100, 300], Tic.Runs.Select(run => Math.Round(run.Baseline!.ValueAt(0))).Distinct());
    }

    [Fact]
    public void An_alert_that_an_upgrade_ends_does_not_claim_a_recovery()
    {
        _measuresVersion = 1;
        Steady(12);
        Acquire(50);
        _measuresVersion = 2;
        Acquire(100);

        Assert.NotNull(Assert.Single(Alerts).ResolvedAt);
        Assert.Contains("an upgrade changed how this is measured", Alerts[0].Symptom);
    }

    [Fact]
    public void An_old_run_that_is_read_again_keeps_its_place_and_leaves_the_earlier_limits()
    {
        _measuresVersion = 1;
        Steady(15);
        var again = TrendRecords.Completed(3, 300, Tic.Runs[2].Run.StartedAt);
        _trends.Put(TrendRun.Of(again));
        Settle();

        Assert.Equal(("qc-3", null), (Tic.Runs[2].Run.Id, Tic.Runs[2].Baseline));
        Assert.Equal(("qc-15", TrendState.InControl), (Tic.Latest!.Run.Id, Tic.State));
        Assert.Equal(100, Tic.Latest.Baseline!.ValueAt(0), 2.0);
    }

    [Fact]
    public void A_record_that_states_no_version_has_the_first()
    {
        var path = Path.Combine(_bench.Data, "earlier.json");
        DurableFile.WriteJson(path, TrendRecords.Completed(1, 100, _bench.Time.GetUtcNow()));
        var json = JsonNode.Parse(File.ReadAllText(path))!.AsObject();
        Assert.True(json.Remove("measuresVersion"));
        File.WriteAllText(path, json.ToJsonString());

        Assert.Equal(1, DurableFile.ReadJson<RunRecord>(path).MeasuresVersion);
    }

    [Fact]
    public void The_usable_share_and_the_structured_ions_are_charted_without_alerts()
    {
        foreach (var (share, ions) in Enumerable.Repeat((1.0, 40), 12).Append((0.4, 5)))
        {
            _bench.Time.Advance(TimeSpan.FromMinutes(1));
            var overall = Measure.ByName(new RunMeasures { UsableShare = share, StructuredIons = ions });
            var record = TrendRecords.Completed(++_runs, 100, _bench.Time.GetUtcNow()) with { Overall = overall };
            _bench.Board.Publish(before: null, record, tic: null);
            _keeper.Step();
        }

        var signalled = Charts.Charts.Where(chart => chart.Latest!.Point!.Signals.Any());
        Assert.Equal([("usableShare", 0.4), ("structuredIons", 5)], signalled.Select(chart => (chart.Metric.Name, chart.Latest!.Value)));
        Assert.Empty(Alerts);
    }

    private void Steady(int runs, double level = 1) =>
        Enumerable.Range(0, runs).ToList().ForEach(_ => Acquire(level * (95 + (_runs % 2 * 10))));

    private string Acquire(double tic, Func<RunSummary, RunSummary>? change = null, double pauseSeconds = 60)
    {
        _bench.Time.Advance(TimeSpan.FromSeconds(pauseSeconds));
        var record = TrendRecords.Completed(++_runs, tic, _bench.Time.GetUtcNow()) with { MeasuresVersion = _measuresVersion };
        _bench.Board.Publish(before: null, record with { Run = change?.Invoke(record.Run) ?? record.Run }, tic: null);
        _keeper.Step();
        return record.Run.Id;
    }

    private void Settle()
    {
        _keeper.Step();
        _bench.Time.Advance(TimeSpan.FromSeconds(5));
        _keeper.Step();
    }

    private void Restart()
    {
        _keeper.Dispose();
        _bench.Restart();
        Start();
        Settle();
    }

    private void Start()
    {
        var (settings, time) = (_bench.Settings, _bench.Time);
        _trends = new TrendBoard(_bench.DataFolder, settings.Trends, time);
        var alerts = new TrendAlerts(_bench.Store, _bench.Board, settings.Trends, time);
        _keeper = new TrendKeeper(_trends, alerts, _bench.Store, _bench.Board, settings.Intake, time, NullLogger.Instance);
    }
}
