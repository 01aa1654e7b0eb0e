using Microsoft.Extensions.Logging;

namespace MsiMonitor.Service.Alerts;

/// <summary>Everything that delivery says. A receiver appears under its name, never its address.</summary>
internal static partial class AlertLog
{
    [LoggerMessage(300, LogLevel.Warning, "{Receiver} cannot be told, and its messages wait in the outbox: {Cause}.")]
    public static partial void ReceiverDown(this ILogger log, string receiver, string cause);

    [LoggerMessage(301, LogLevel.Information, "{Receiver} takes messages again.")]
    public static partial void ReceiverBack(this ILogger log, string receiver);

    [LoggerMessage(302, LogLevel.Error, "{Receiver}: the message {Id} is given up: {Cause}.")]
    public static partial void MessageGivenUp(this ILogger log, string receiver, string id, string cause);

    [LoggerMessage(303, LogLevel.Error, "The outbox cannot be written, and will be tried again: {Cause}")]
    public static partial void OutboxUnwritable(this ILogger log, string cause);
}
