using System.Net.Sockets;
using System.Security.Authentication;

namespace MsiMonitor.Service.Alerts.Channels;

internal interface IChannel
{
    /// <summary>One attempt. A refusal is returned, and trouble on the way may be thrown.</summary>
    /// <returns>Null if the receiver has taken the message.</returns>
    Task<DeliveryFailure?> SendAsync(Notification message, CancellationToken cancellation);

    /// <summary>Goes as far towards a delivery as it can without anybody being sent anything.</summary>
    /// <returns>Null if nothing was in the way.</returns>
    Task<DeliveryFailure?> ProbeAsync(CancellationToken cancellation);
}

/// <param name="Cause">
/// In our own words. A receiver's answer or a library's message could hold a secret, and this is shown and logged.
/// </param>
/// <param name="IsFinal">The message itself was refused, so trying again would only hold up those behind it.</param>
/// <param name="RetryAfter">How long the receiver asked to be left alone.</param>
internal sealed record DeliveryFailure(string Cause, bool IsFinal = false, TimeSpan RetryAfter = default)
{
    public static DeliveryFailure Of(Exception problem) => problem switch
    {
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => new("it refuses the connection"),
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain } => new("its host name is not found"),
        SocketException socket => new($"it cannot be reached ({socket.SocketErrorCode})"),
        AuthenticationException or MailKit.Security.SslHandshakeException =>
            new("TLS failed; check the port, and set ca_file if its certificate is the lab's own"),
        { InnerException: { } inner } => Of(inner),
        _ => new($"the exchange broke off ({problem.GetType().Name})"),
    };
}
