using System.Net;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Service.Mqtt;

/// <summary>Everything that the feed and the forwarder say. Event ids are only ever appended.</summary>
internal static partial class MqttLog
{
    [LoggerMessage(100, LogLevel.Information, "Connected to {Broker}.")]
    public static partial void BrokerConnected(this ILogger log, BrokerAddress broker);

    [LoggerMessage(101, LogLevel.Warning, "{Problem} It will be tried again until it works.")]
    public static partial void BrokerLost(this ILogger log, string problem);

    [LoggerMessage(102, LogLevel.Warning, "{Broker} refuses a message on {Topic} ({Reason}); check its access rules.")]
    public static partial void PublishRefused(this ILogger log, BrokerAddress broker, string topic, MqttClientPublishReasonCode reason);

    [LoggerMessage(103, LogLevel.Information, "The embedded broker listens on {Address}.")]
    public static partial void BrokerListening(this ILogger log, BrokerAddress address);

    [LoggerMessage(104, LogLevel.Warning, "{Address} is open to the network without TLS, so the password travels in the clear.")]
    public static partial void BrokerWithoutTls(this ILogger log, BrokerAddress address);

    [LoggerMessage(105, LogLevel.Warning, "A client at {Client} gave a wrong user or password.")]
    public static partial void ClientRefused(this ILogger log, EndPoint client);

    [LoggerMessage(106, LogLevel.Warning, "{Subject} is refused: {Reason}.")]
    public static partial void MessageRefused(this ILogger log, string subject, string reason);

    [LoggerMessage(107, LogLevel.Error, "Tiles cannot be stored, and are not acknowledged: {Cause}")]
    public static partial void SpoolFailed(this ILogger log, string cause);

    [LoggerMessage(108, LogLevel.Information, "{Instrument}: {Run} has its report and is {Days} days old, so its tiles are deleted.")]
    public static partial void SpoolExpired(this ILogger log, string instrument, string run, double days);

    [LoggerMessage(109, LogLevel.Warning, "Old tiles cannot be deleted from the spool: {Cause}")]
    public static partial void SweepFailed(this ILogger log, string cause);

    [LoggerMessage(110, LogLevel.Information, "{Instrument}: sending {Run}.")]
    public static partial void Sending(this ILogger log, string instrument, string run);

    [LoggerMessage(111, LogLevel.Information, "{Instrument}: {Run} is sent, and the monitor has {Stored} of its {Tiles} tiles.")]
    public static partial void Delivered(this ILogger log, string instrument, string run, int stored, int tiles);

    [LoggerMessage(112, LogLevel.Warning, "{Instrument}: no monitor answers. Is one connected to this broker, and does it take this name?")]
    public static partial void NoMonitor(this ILogger log, string instrument);

    [LoggerMessage(113, LogLevel.Information, "{Instrument}: the monitor answers again.")]
    public static partial void MonitorBack(this ILogger log, string instrument);
}
