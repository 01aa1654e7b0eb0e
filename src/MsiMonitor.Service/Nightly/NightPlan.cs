using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;

namespace MsiMonitor.Service.Nightly;

/// <summary>night.json: the last night, and until its digest has gone out, what it set out to do.</summary>
/// <param name="At">When it began. Before the first night, when the service first started.</param>
internal sealed record NightPlan(DateTimeOffset At)
{
    /// <summary>These keep a joint model's page readable, and its table within a job's memory.</summary>
    public const int MostJointRuns = 8, MostJointSpectra = 600_000;

    public int FormatVersion { get; init; } = DataFolder.FormatVersion;

    /// <summary>The lab's date of the day that it sums up.</summary>
    public string? Day { get; init; }

    /// <summary>Those that the digest speaks of.</summary>
    public IReadOnlyList<string> Runs { get; init; } = [];

    public IReadOnlyList<ReportJob> Jobs { get; init; } = [];

    /// <param name="completed">Every completed run.</param>
    /// <param name="series">Runs are comparable if they share one.</param>
    public NightPlan Next(
        DateTimeOffset now, NightSchedule schedule, IEnumerable<RunSummary> completed, IEnumerable<SeriesCharts> series, ReportQueue queue)
    {
        // A run that somebody had reported on during the day still belongs in the digest, and in its day's joint model.
        var fresh = completed.Where(run => queue.Lacks(run) || (queue.Find(run.Id)?.Night is null)).ToArray();
        var ids = fresh.Select(run => run.Id).ToHashSet();
        var joint =
            from charts in series
            from day in charts.Runs.Select(point => point.Run).Where(run => run.Verdict != Verdict.Fail && run.Spectra > 0)
                .GroupBy(run => schedule.After(StartOf(run)))
            where day.Any(run => ids.Contains(run.Id))
            from runs in Divide(day)
            where runs.Count > 1 && runs.Any(run => ids.Contains(run.Id))
            select Joint(runs, $"{schedule.DayBefore(day.Key)}, {charts.Series.Describe()}");

        var last = schedule.After(At);
        while (schedule.After(last) is var later && later <= now)
        {
            last = later;
        }

        return new NightPlan(now)
        {
            Day = schedule.DayBefore(last),
            Runs = [.. fresh.Select(run => run.Id)],
            Jobs = [.. fresh.Where(queue.Lacks).Select(ReportJob.Of).Concat(joint).Select(job => job with { Night = now })],
        };
    }

    /// <summary>The start comes from the run's header, and a date that cannot be true must not stop the night.</summary>
    private static DateTimeOffset StartOf(RunSummary run) =>
        run.StartedAt > DateTimeOffset.UnixEpoch && run.StartedAt < run.LastTileAt ? run.StartedAt : run.LastTileAt;

    private static List<List<RunSummary>> Divide(IEnumerable<RunSummary> runs)
    {
        List<List<RunSummary>> groups = [[]];
        foreach (var run in runs)
        {
            if (groups[^1].Count == MostJointRuns || groups[^1].Sum(other => other.Spectra) + run.Spectra > MostJointSpectra)
            {
                groups.Add([]);
            }

            groups[^1].Add(run);
        }

        return groups;
    }

    private static ReportJob Joint(List<RunSummary> runs, string what) => new()
    {
        Id = $"joint-{Notification.Fingerprint(runs[0].Id)}",
        Title = $"{runs.Count} runs of {what}",
        Instrument = runs[0].Instrument,
        Runs = [.. runs.Select(run => run.Id)],
        LastTileAt = runs.Max(run => run.LastTileAt),
        Spectra = runs.Sum(run => run.Spectra),
    };
}
