using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reports;

/// <summary>The lab is in Berlin, whose clocks went from 02:00 to 03:00 on 29 March 2026, and from 03:00 to 02:00 on 25 October.</summary>
public class NightTests
{
    [Theory]
    [InlineData("2026-03-27T12:00Z", "2026-03-28T01:30Z", "2026-03-29T01:00Z", "2026-03-30T00:30Z")]
    [InlineData("2026-10-23T12:00Z", "2026-10-24T00:30Z", "2026-10-25T00:30Z", "2026-10-26T01:30Z")]
    public void A_time_that_a_clock_change_skips_or_repeats_comes_once_each_night(string start, params string[] expected)
    {
        using var lab = new NightBench(start, at: "2:30");
        var nights = new List<DateTimeOffset>();
        for (var step = 0; step < 3 * 24 * 4; step++)
        {
            var next = lab.Watch.NextNight;
            lab.Time.Advance(TimeSpan.FromMinutes(15));
            lab.Watch.Step();
            nights.AddRange(lab.Watch.NextNight == next ? [] : [lab.Time.GetUtcNow()]);
        }

        Assert.Equal(expected.Select(DateTimeOffset.Parse), nights);
    }

    [Fact]
    public async Task The_night_reports_each_completed_run_then_joins_the_comparable_ones_then_sends_one_digest()
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        lab.Complete(1);
        await lab.AtAsync("2026-06-01T09:00Z");
        lab.Complete(2);
        await lab.AtAsync("2026-06-01T10:00Z");
        lab.Complete(3, run => run with { Polarity = Polarity.Negative });
        await lab.AtAsync("2026-06-01T11:00Z");
        lab.Complete(4, run => run with { Verdict = Verdict.Fail, UsableShare = 0.999, StructuredIons = 3 });
        lab.Complete(5, run => run with { State = RunState.Acquiring, Matrix = "CHCA" });

        await lab.AtAsync("2026-06-01T23:59Z");
        Assert.Empty(lab.Started);
        await lab.AtAsync("2026-06-02T00:00Z");
        await lab.AtAsync("2026-06-03T00:00Z");

        Assert.Equal(["QC 4", "QC 3", "QC 2", "QC 1", "2 runs of 2026-06-01, Standard, positive, DHB, m/z 100-1000"], lab.Started);
        var digest = Assert.Single(lab.Digests);
        Assert.Equal("Runs of 2026-06-01: 1 fail, 3 pass", digest.Title);
        Assert.StartsWith("Runs:\n• Fail, 99% usable: QC 4 on flex, 100 spectra, structure in 3 ions\n• Pass: QC", digest.Text);
        Assert.Contains("Joint models:\n• flex: 2 runs of", digest.Text);
    }

    [Fact]
    public async Task Missed_nights_are_caught_up_once_after_the_backlog_has_had_time_to_be_read()
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        lab.Complete(1);

        lab.Restart(at: "2026-06-04T07:00Z");
        await lab.AtAsync("2026-06-04T07:05Z");
        lab.Complete(2, run => run with { StartedAt = DateTimeOffset.Parse("2026-06-03T15:00Z") });
        Assert.Empty(lab.Started);
        await lab.AtAsync("2026-06-04T07:10Z");

        Assert.Equal(["QC 2", "QC 1"], lab.Started);
        Assert.Equal("Runs of 2026-06-03: 2 pass", Assert.Single(lab.Digests).Title);
        Assert.Equal(DateTimeOffset.Parse("2026-06-05T00:00Z"), lab.Watch.NextNight);
    }

    [Fact]
    public async Task A_backlog_that_is_read_in_one_day_is_joined_by_the_days_on_which_it_was_acquired()
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        foreach (var (number, start) in "2026-05-03T09:00Z 2026-05-03T15:00Z 2026-05-04T09:00Z 0001-01-01T00:00Z".Split(' ').Index())
        {
            lab.Complete(number + 1, run => run with { StartedAt = DateTimeOffset.Parse(start) });
        }

        await lab.AtAsync("2026-06-02T00:00Z");

        Assert.StartsWith("2 runs of 2026-05-03", Assert.Single(lab.Queue.Where(job => job.IsJoint())).Title);
    }

    [Fact]
    public async Task A_job_that_starts_before_the_trends_have_its_run_still_gets_the_control_charts()
    {
        using var night = new NightBench("2026-03-02T12:00Z");
        night.Complete(1);
        night.Restart(withTrends: false);
        var charted = new List<int>();
        night.Finishes = order =>
        {
            charted.AddRange(order.Runs.SelectMany(run => run.History).Select(chart => chart.Values.Count));
            return true;
        };

        await night.AtAsync("2026-03-03T01:00Z");

        Assert.Equal([1], charted.Distinct());
    }

    [Fact]
    public async Task A_reports_history_marks_the_runs_of_another_version_of_the_measures()
    {
        using var night = new NightBench("2026-03-02T12:00Z") { MeasuresVersion = 1 };
        night.Complete(1);
        night.MeasuresVersion = 2;
        night.Complete(2);
        var marked = new Dictionary<string, int[]>();
        night.Finishes = order =>
        {
            foreach (var chart in order.Runs.Where(run => run.Name == "QC 2").SelectMany(run => run.History))
            {
                marked[chart.Metric] = [.. chart.OtherMeasures];
            }

            return true;
        };

        await night.AtAsync("2026-03-03T01:00Z");

        Assert.Equal([0], marked["Median TIC"]);
        Assert.Empty(marked["laserPowerPercent"]);
    }

    [Fact]
    public async Task A_clock_that_jumps_a_year_ahead_and_back_costs_no_night()
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        await lab.AtAsync("2027-06-01T08:00Z");
        await lab.AtAsync("2026-06-01T09:00Z");
        lab.Complete(1);

        await lab.AtAsync("2026-06-02T00:00Z");

        Assert.Equal(["QC 1"], lab.Started);
    }

    [Fact]
    public async Task A_job_that_is_killed_leaves_no_report_is_tried_three_times_and_then_stays_failed()
    {
        using var lab = new NightBench("2026-06-01T08:00Z") { Finishes = _ => false };
        var run = lab.Complete(1);

        foreach (var (time, started) in new[] { ("00:00", 1), ("00:04", 1), ("00:05", 2), ("00:14", 2), ("00:15", 3) })
        {
            Assert.Empty(lab.Digests);
            await lab.AtAsync($"2026-06-02T{time}Z");
            Assert.Equal(started, lab.Started.Count);
            lab.Restart();
        }

        await lab.AtAsync("2026-06-03T00:00Z");
        var job = lab.Queue.Find(run.Id)!;
        Assert.Equal((JobState.Failed, 3, "It was killed."), (job.State, lab.Started.Count, job.Problem));
        Assert.False(Directory.Exists(lab.Queue.FolderOf(job)));
        Assert.Empty(Directory.GetFileSystemEntries(lab.WorkFolder));
        Assert.Contains("QC 1 on flex: It was killed.", Assert.Single(lab.Digests).Text);
    }

    [Fact]
    public async Task A_report_stays_until_a_whole_new_one_replaces_it_and_a_run_that_has_grown_gets_one()
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        var run = lab.Complete(1);
        var page = Path.Combine(lab.Queue.FolderOf(lab.Queue.Add(ReportJob.Of(run) with { Urgent = true })), "report.html");
        await lab.AtAsync("2026-06-01T09:00Z");
        await lab.AtAsync("2026-06-02T00:00Z");
        Assert.Equal(("job 1", 1, 1), (File.ReadAllText(page), lab.Started.Count, lab.Digests.Length));

        run = lab.Complete(1, grown => grown with { Spectra = 200 });
        Assert.False(lab.Queue.IsFinishedWith(run));
        lab.Finishes = _ => lab.Started.Count > 2;
        await lab.AtAsync("2026-06-03T00:00Z");
        Assert.Equal("job 1", File.ReadAllText(page));
        await lab.AtAsync("2026-06-03T00:05Z");

        Assert.Equal("job 3", File.ReadAllText(page));
        Assert.True(lab.Queue.IsFinishedWith(run));
    }

    [Fact]
    public async Task A_pause_counts_in_the_reports_verdict_and_a_lost_reference_model_costs_only_its_section()
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        using var folder = new TempFolder();
        File.WriteAllText(folder["a.csv"], "x,y,100,200\n1,1,5,1\n2,1,6,2\n1,2,7,1\n2,2,3,4\n");
        lab.Settings.Methods = [new() { Name = "QC", ReferenceModel = folder["lost.csv"] }];
        lab.Complete(1, run => run with { Method = "QC", Verdict = Verdict.Warn }, new AlertRecord
        {
            Id = "pause",
            Key = "stalled-2",
            Check = "stalled",
            Severity = Severity.Warning,
            Symptom = "Nothing came for an hour.",
            LikelyCauses = "",
            Action = "",
            FirstSpectrum = 2,
            FirstTile = 1,
            RaisedAt = lab.Time.GetUtcNow(),
        });
        OrderedRun? ordered = null;
        lab.Finishes = order => (ordered = order.Runs[0]) is not null;

        await lab.AtAsync("2026-06-02T00:00Z");
        var input = (ordered! with { Path = folder["a.csv"] }).ToInput(new JobFolder(folder["job"]));
        var report = ReportBuilder.Build(new([input], "1.0", DateTimeOffset.UnixEpoch));

        Assert.Equal(Verdict.Warn, report.Verdict);
        Assert.Equal("Nothing came for an hour.", Assert.Single(report.Runs[0].Survey.Assessment.Alerts).Symptom);
        Assert.Contains("reference_model cannot be read", report.Runs[0].Sections.Single(section => section.Id == "reference").Obstacle);
    }

    [Fact]
    public async Task A_report_that_is_asked_for_while_it_runs_is_written_again()
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        var wish = ReportJob.Of(lab.Complete(1)) with { Urgent = true };
        lab.Finishes = _ => lab.Started.Count > 1 || lab.Queue.Add(wish).Again;

        lab.Queue.Add(wish);
        await lab.AtAsync("2026-06-01T08:01Z");

        Assert.Equal((JobState.Done, 2), (lab.Queue.Find(wish.Id)!.State, lab.Started.Count));
    }

    [Theory]
    [InlineData(true, JobState.Done)]
    [InlineData(false, JobState.Queued)]
    public async Task After_a_kill_of_the_service_a_finished_job_is_published_and_another_counts_as_an_attempt(
        bool isFinished, object state)
    {
        using var lab = new NightBench("2026-06-01T08:00Z");
        var job = lab.Queue.Add(ReportJob.Of(lab.Complete(1)));
        lab.Queue.Change(job.Id, queued => queued with { State = JobState.Running, Attempts = 1, Work = "job-1" });
        var output = Directory.CreateDirectory(Path.Combine(lab.WorkFolder, "job-1", "report")).FullName;
        File.WriteAllText(Path.Combine(output, isFinished ? "report.json" : "report.html"), "{}");
        Directory.CreateDirectory(Path.Combine(lab.WorkFolder, "job-orphan"));

        lab.Restart();
        await lab.AtAsync("2026-06-01T08:01Z");

        Assert.Equal((state, isFinished), (lab.Queue.Find(job.Id)!.State, lab.Queue.HasReport(job)));
        Assert.Empty(lab.Started);
        Assert.Empty(Directory.GetFileSystemEntries(lab.WorkFolder));
    }
}
