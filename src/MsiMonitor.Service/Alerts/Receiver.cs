using MsiMonitor.Service.Alerts.Channels;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;

namespace MsiMonitor.Service.Alerts;

/// <summary>One entry of [[receivers]]: which messages it wants, and the channel that takes them there.</summary>
internal sealed class Receiver(ReceiverSettings settings, IChannel channel, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public string Name => settings.Name;

    public ReceiverKind Kind => settings.Kind!.Value;

    /// <summary>Alertmanager holds a set of firing alerts, and does its own grouping and repeating.</summary>
    public bool TracksAlerts => Kind == ReceiverKind.Alertmanager;

    /// <summary>Reads the secrets now, so that a mistake in them stops the service at its start and not at the first alert.</summary>
    /// <exception cref="Spectra.UnusableInputException">A secret cannot be read.</exception>
    public static Receiver Open(ReceiverSettings settings, HttpSettings http, DataOrigin origin, TimeProvider time)
    {
        var url = settings.ReadUrl();
        IChannel channel = settings.Kind switch
        {
            ReceiverKind.Email => new EmailChannel(settings, url, LinkOf),
            ReceiverKind.Slack => new HttpChannel(settings, url, message => ChatFormats.Slack(message, LinkOf(message))),
            ReceiverKind.Teams => new HttpChannel(settings, url, message => ChatFormats.Teams(message, LinkOf(message))),
            ReceiverKind.Alertmanager => new HttpChannel(
                settings, AlertmanagerFormat.Endpoint(url), message => AlertmanagerFormat.Of(message, LinkOf, time.GetUtcNow())),
            _ => new HttpChannel(settings, url, message => WebhookFormat.Of(message, LinkOf, origin)),
        };
        return new Receiver(settings, channel, time);

        string? LinkOf(Notification message) => http.PublicAddress is { } root ? root.AbsoluteUri + message.Page : null;
    }

    public bool Wants(Notification message) =>
        (settings.Instruments is [] || message.Instrument is null
            || settings.Instruments.Contains(message.Instrument, StringComparer.OrdinalIgnoreCase))
        && (settings.MinSeverity is null || message.Severity >= settings.MinSeverity || message.Kind == NotificationKind.Report)
        && (TracksAlerts ? message.Alert is not null : message.Kind == NotificationKind.Test || settings.Send.Contains(TopicOf(message)));

    /// <returns>Null if the receiver has taken the message.</returns>
    public Task<DeliveryFailure?> TrySendAsync(Notification message, CancellationToken cancellation) =>
        TryAsync(patience => channel.SendAsync(message, patience), cancellation);

    /// <inheritdoc cref="IChannel.ProbeAsync"/>
    public Task<DeliveryFailure?> TryProbeAsync(CancellationToken cancellation) => TryAsync(channel.ProbeAsync, cancellation);

    public void Dispose() => (channel as IDisposable)?.Dispose();

    private async Task<DeliveryFailure?> TryAsync(Func<CancellationToken, Task<DeliveryFailure?>> exchange, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(Patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellation);
        try
        {
            return await exchange(either.Token);
        }
        catch (Exception problem)
        {
            // Whatever a library throws must not end the courier, and its words may quote the address.
            cancellation.ThrowIfCancellationRequested();
            return timeout.IsCancellationRequested
                ? new($"it did not answer within {Patience.TotalSeconds} s") : DeliveryFailure.Of(problem);
        }
    }

    private static Topic TopicOf(Notification message) => message.Kind switch
    {
        NotificationKind.AlertResolved => Topic.Resolved,
        NotificationKind.RunCompleted => Topic.Summaries,
        NotificationKind.Report => Topic.Reports,
        _ => Topic.Alerts,
    };
}
