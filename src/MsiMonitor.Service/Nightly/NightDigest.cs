using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;

namespace MsiMonitor.Service.Nightly;

/// <summary>The morning's one message to the facility. What needs somebody comes first.</summary>
internal static class NightDigest
{
    public static Notification Of(
        NightPlan plan, IReadOnlyList<RunSummary> runs, IReadOnlyList<ReportJob> jobs, IEnumerable<SeriesCharts> series, DateTimeOffset now)
    {
        var verdicts = runs.CountBy(run => run.Verdict).OrderByDescending(each => each.Key)
            .Select(each => $"{each.Value} {each.Key.ToString().ToLowerInvariant()}");
        string[] failed = [.. Lines(JobState.Failed, job => $"{job.Title} on {job.Instrument}: {job.Problem}")];
        var waiting = jobs.Count(job => job.IsPending());
        string?[] parts =
        [
            Part("Runs", runs.OrderByDescending(run => run.Verdict).ThenBy(run => run.Instrument, StringComparer.Ordinal)
                .Select(Describe)),
            Part("Reports that could not be written", failed),
            Part("Out of control",
                from charts in series
                let moved = charts.Charts.Where(chart => chart.State == TrendState.Violation).Select(chart => chart.Metric.Label).ToArray()
                where moved.Length > 0 && charts.Runs.Any(point => plan.Runs.Contains(point.Run.Id))
                select $"{charts.Series.Instrument}, {charts.Series.Describe()}: {string.Join(", ", moved)}"),
            Part("Joint models", Lines(JobState.Done, job => job.IsJoint() ? $"{job.Instrument}: {job.Title}" : null)),
            waiting == 0 ? null : $"{waiting} of the night's reports are still to be written.",
        ];
        return new Notification
        {
            Id = $"night/{plan.At.ToUnixTimeSeconds()}",
            Kind = NotificationKind.Report,
            At = now,
            Title = $"Runs of {plan.Day}: {string.Join(", ", verdicts)}" + (failed is [] ? "" : $"; {failed.Length} not reported"),
            Text = string.Join("\n\n", parts.OfType<string>()),
            Severity = failed is [_, ..] || runs.Any(run => run.Verdict != Verdict.Pass) ? Severity.Warning : null,
            Page = "#/reports",
        };

        IEnumerable<string> Lines(JobState state, Func<ReportJob, string?> line) =>
            jobs.Where(job => job.State == state).Select(line).OfType<string>();
    }

    private static string Describe(RunSummary run) =>
        $"{RunWorth.Headline(run.Verdict, run.UsableShare)}: {run.Name} on {run.Instrument}, {run.Spectra:N0} spectra"
        + (run.StructuredIons is { } ions ? $", structure in {ions:N0} {(ions == 1 ? "ion" : "ions")}" : "");

    private static string? Part(string heading, IEnumerable<string> lines) =>
        lines.ToArray() is [_, ..] all ? $"{heading}:\n{Wording.List(all)}" : null;
}
