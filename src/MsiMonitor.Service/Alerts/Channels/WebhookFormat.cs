using MsiMonitor.Service.Events;

namespace MsiMonitor.Service.Alerts.Channels;

/// <summary>The plain JSON that a webhook gets. Every name here is a promise, which docs/alerts.md describes.</summary>
internal static class WebhookFormat
{
    public static object Of(Notification message, Func<Notification, string?> linkOf, DataOrigin origin) => new
    {
        FormatVersion = 1,
        message.Id,
        message.Kind,
        At = message.At.UtcDateTime,
        message.Title,
        message.Text,
        message.Instrument,
        message.Severity,
        Link = linkOf(message),
        Run = message.Run is { } run
            ? new { run.Id, run.Name, run.State, run.Verdict, run.UsableShare, run.StructuredIons, run.Spectra }
            : null,
        Alert = message.Alert is { } alert ? new AlertView(alert, origin) : null,
        Items = message.Items.Select(item => Of(item, linkOf, origin)),
    };
}
