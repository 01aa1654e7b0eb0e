using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Service.Mqtt.Protocol;

namespace MsiMonitor.Doctor;

/// <summary>The servers that the service connects to: an external broker, and the receivers.</summary>
internal static class PeerExams
{
    private const string BrokerMend =
        "see that it runs and that no firewall is in the way, and check broker, username, password_file and ca_file in [mqtt]";

    private const string ReceiverMend = "check its address and its secrets in [[receivers]], and that no firewall or proxy is in the way";

    public static IEnumerable<Exam> Of(ServiceSettings settings, TimeProvider time)
    {
        if (settings.Mqtt.Broker is { } broker)
        {
            yield return new Exam("broker", broker, BrokerMend, stop => BrokerAsync(settings.Mqtt, time, stop));
        }

        foreach (var one in settings.Receivers)
        {
            yield return new Exam("receiver", one.Name, ReceiverMend, stop => ReceiverAsync(one, settings.Http, time, stop));
        }
    }

    /// <summary>A clean session under an id of its own: with the monitor's, it would throw the monitor off and take its tiles.</summary>
    private static async Task<Finding> BrokerAsync(MqttSettings settings, TimeProvider time, CancellationToken cancellation)
    {
        var access = new BrokerAccess(BrokerAddress.Require(settings.Broker!, "mqtt.broker"), settings);
        var link = new BrokerLink(access, $"msi-doctor-{Guid.NewGuid():N}"[..23], time, NullLogger.Instance)
        {
            Filters = [.. Topics.Inbound(settings.Instruments)],
        };
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = link.RunAsync(stop.Token);
        await link.FirstAttempt.WaitAsync(cancellation);
        var obstacle = link.Obstacle;
        await stop.CancelAsync();
        await running;
        var instruments = string.Join(", ", settings.Instruments.DefaultIfEmpty("every instrument"));
        return obstacle is null ? Finding.Ok($"it takes a subscription to {instruments}") : Finding.Refusal(obstacle, BrokerMend);
    }

    private static async Task<Finding> ReceiverAsync(
        ReceiverSettings settings, HttpSettings http, TimeProvider time, CancellationToken cancellation)
    {
        using var receiver = Receiver.Open(settings, http, new DataOrigin(IsSimulated: false), time);
        return await receiver.TryProbeAsync(cancellation) is { } failure
            ? Finding.Refusal(failure.Cause, ReceiverMend)
            : Finding.Ok("its server answers. Nothing was sent; test-alert tries a delivery");
    }
}
