using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Alerts;

/// <summary>What each message says. A title tells the whole of it on a phone's lock screen.</summary>
internal static class Wording
{
    private const int MostLines = 20;

    /// <param name="serial">Counts the messages about this alert.</param>
    public static Notification Alert(NotificationKind kind, RunSummary run, AlertRecord alert, int serial, DateTimeOffset now)
    {
        alert = run.State == RunState.Complete ? alert.Afterwards() : alert;
        var advice = Advice(alert);
        var (lead, text) = kind switch
        {
            NotificationKind.AlertResolved when alert.Withdrawn => ("Withdrawn", $"Judged again, this no longer holds: {alert.Symptom}"),
            NotificationKind.AlertResolved when alert.Metric is not null => ("Ended", alert.Symptom),
            NotificationKind.AlertResolved => ("Resolved", $"This has passed: {alert.Symptom}"),
            NotificationKind.AlertEscalated => ("Now critical", advice),
            NotificationKind.AlertRepeated => ("Still critical", advice),
            _ => (alert.ResolvedAt is null ? $"{alert.Severity}" : $"{alert.Severity}, now over", advice),
        };
        return About(run, kind, $"{alert.Id}/{serial}", $"{lead}: {Name(alert)} on {run.Instrument}, run {run.Name}", text, now) with
        {
            Severity = alert.Severity,
            Alert = ListedAlert.Of(run, alert),
            Page = alert.Metric is { } metric ? $"#/trends?run={run.Id}&metric={Uri.EscapeDataString(metric)}" : $"#/runs/{run.Id}",
        };
    }

    /// <summary>A message about an alert, as it reads if its run ends before it is delivered.</summary>
    public static Notification Afterwards(Notification message) =>
        message.Alert is { } about && about.Afterwards() is var ended && ended.Alert != about.Alert
            ? message with { Alert = ended, Text = message.Text == Advice(about.Alert) ? Advice(ended.Alert) : message.Text }
            : message;

    public static Notification Summary(NotificationKind kind, RunRecord record, DateTimeOffset now)
    {
        var run = record.Run;
        var alerts = record.Alerts.Where(alert => !alert.Withdrawn).OrderByDescending(alert => alert.Severity).ToArray();
        var unmeasured = record.Checks.Where(check => check.State == CheckState.NotMeasurable).Select(check => check.Check).ToArray();
        string?[] lines =
        [
            RunWorth.InWords(run.UsableShare, run.StructuredIons),
            $"{run.Spectra:N0} spectra, from {run.StartedAt:yyyy-MM-dd HH:mm} to {run.LastTileAt:yyyy-MM-dd HH:mm} UTC.",
            run.UnreadableSpectra > 0 ? $"{run.UnreadableSpectra:N0} more could not be read." : null,
            record.Overall.TryGetValue("medianTic", out var tic) ? $"Median TIC: {tic:G3}." : null,
            record.Overall.TryGetValue("massErrorPpm", out var error) ? $"Mass error: {error:F1} ppm." : null,
            alerts is [] ? "No alert was raised." : List([.. alerts.Select(alert => $"{alert.Severity}, {Name(alert)}: {alert.Symptom}")]),
            unmeasured is [] ? null : $"Not measurable: {string.Join(", ", unmeasured)}.",
        ];
        var title = $"{RunWorth.Headline(run.Verdict, run.UsableShare)}: run {run.Name} on {run.Instrument} "
            + (kind == NotificationKind.RunCaughtUp ? $"from {run.StartedAt:yyyy-MM-dd} was checked late" : "is complete");
        return About(run, kind, $"{run.Id}/{OutcomeOf(run)}", title, string.Join('\n', lines.OfType<string>()), now) with
        {
            Severity = run.Verdict switch { Verdict.Pass => null, Verdict.Warn => Severity.Warning, _ => Severity.Critical },
        };
    }

    /// <summary>A run that completes again is summed up again only if this has changed.</summary>
    public static string OutcomeOf(RunSummary run) => $"{run.Verdict}-{run.Spectra}".ToLowerInvariant();

    /// <summary>One message for several. What is still wrong comes first, so that cutting the list short never hides it.</summary>
    public static Notification Digest(IReadOnlyList<Notification> items, DateTimeOffset now)
    {
        var ranked = items.Reverse().DistinctBy(item => item.Alert?.Alert.Id ?? item.Id)
            .OrderByDescending(item => (item.Alert is { Alert.ResolvedAt: null }, item.Severity)).ToArray();
        return new Notification
        {
            Id = $"digest/{Notification.Fingerprint(string.Join('\n', items.Select(item => item.Id)))}",
            Kind = NotificationKind.Digest,
            At = now,
            Title = ranked.Length > 1 ? $"{ranked[0].Title} (and {ranked.Length - 1} more)" : ranked[0].Title,
            Text = List([.. ranked.Select(item => item.Alert is { } about ? $"{item.Title}. {about.Alert.Symptom}" : item.Title)]),
            Severity = items.Max(item => item.Severity),
            Page = "#/alerts",
            Items = items,
        };
    }

    public static Notification Test(string instrument, Severity severity, DateTimeOffset now)
    {
        var alert = new AlertRecord
        {
            Id = $"test-{now.ToUnixTimeMilliseconds()}",
            Key = "test",
            Check = "test",
            Severity = severity,
            Symptom = "This is a test. Nothing is wrong with the instrument.",
            LikelyCauses = "somebody ran msi-monitor test-alert.",
            Action = "nothing.",
            FirstSpectrum = 0,
            FirstTile = 0,
            RaisedAt = now,
        };
        return new Notification
        {
            Id = alert.Id,
            Kind = NotificationKind.Test,
            At = now,
            Title = $"Test: a {severity.ToString().ToLowerInvariant()} alert for {instrument}",
            Text = alert.Symptom,
            Instrument = instrument,
            Severity = severity,
            Alert = new ListedAlert("test", "test", instrument, alert),
        };
    }

    private static Notification About(RunSummary run, NotificationKind kind, string id, string title, string text, DateTimeOffset now) =>
        new()
        {
            Id = id,
            Kind = kind,
            At = now,
            Title = title,
            Text = text,
            Instrument = run.Instrument,
            Page = $"#/runs/{run.Id}",
            Run = run
        };

    private static string Advice(AlertRecord alert) =>
        $"{alert.Symptom}\n\nLikely causes: {alert.LikelyCauses}\nWhat to do: {alert.Action}";

    private static string Name(AlertRecord alert) => alert.Metric is { } metric ? $"trend in {metric}" : alert.Check.Replace('-', ' ');

    public static string List(string[] lines) => string.Join('\n', lines.Take(MostLines).Select(line => $"• {line}"))
        + (lines.Length > MostLines ? $"\n… and {lines.Length - MostLines} more." : "");
}
