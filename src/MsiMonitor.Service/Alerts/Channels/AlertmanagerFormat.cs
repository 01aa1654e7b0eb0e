using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service.Alerts.Channels;

/// <summary>Alertmanager's API v2, where an alert is its labels, and fires until the end that it was last given.</summary>
internal static class AlertmanagerFormat
{
    private const string Route = "/api/v2/alerts";

    /// <summary>How often firing alerts are posted again. Alertmanager forgets them when it restarts.</summary>
    public static readonly TimeSpan Renewal = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Longer than Alertmanager's usual group_interval of 5 minutes, so that an alert posted only once is still passed on.
    /// </summary>
    private static readonly TimeSpan Lease = TimeSpan.FromMinutes(15);

    public static Uri Endpoint(Uri url) => url.AbsolutePath.TrimEnd('/') is var path && path.EndsWith(Route, StringComparison.Ordinal)
        ? url
        : new UriBuilder(url) { Path = path + Route }.Uri;

    public static object Of(Notification message, Func<Notification, string?> linkOf, DateTimeOffset now) =>
        message.Items.DefaultIfEmpty(message).SelectMany(item => Entries(item, linkOf(item), now));

    private static IEnumerable<object> Entries(Notification message, string? link, DateTimeOffset now)
    {
        var (listed, alert) = (message.Alert!, message.Alert!.Alert);
        if (alert.Severity == Severity.Critical && (message.Kind == NotificationKind.AlertEscalated || alert.ResolvedAt is not null))
        {
            // Under its old severity it is another alert there, which would go on firing.
            yield return Entry(Severity.Warning, now);
        }

        yield return Entry(alert.Severity, alert.ResolvedAt is null ? now + Lease : now);

        object Entry(Severity severity, DateTimeOffset end) => new
        {
            Labels = new Dictionary<string, string>
            {
                ["alertname"] = "Msi" + string.Concat(alert.Check.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..])),
                ["instrument"] = listed.Instrument,
                ["check"] = alert.Check,
                ["severity"] = severity.ToString().ToLowerInvariant(),
                ["metric"] = alert.Metric ?? "",
                ["alert_id"] = alert.Id,
            },
            Annotations = new { Summary = alert.Symptom, Description = message.Text, Run = listed.RunName },
            StartsAt = (alert.RaisedAt < end ? alert.RaisedAt : end).UtcDateTime,
            EndsAt = end.UtcDateTime,
            GeneratorURL = link ?? "",
        };
    }
}
