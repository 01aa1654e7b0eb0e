using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Metrics;

namespace MsiMonitor.Service.Alerts;

/// <summary>Takes any message, and delivers it at least once to each receiver that wants it. Thread-safe.</summary>
internal sealed class Outbox : BackgroundService
{
    private readonly Courier[] _couriers;

    /// <exception cref="Spectra.UnusableInputException">A receiver's secret cannot be read.</exception>
    public Outbox(ServiceSettings settings, AlertFiles files, DataOrigin origin, DeliveryMetrics metrics, TimeProvider time, ILogger log)
    {
        _couriers =
        [
            .. from receiver in settings.Receivers
               let queue = new ReceiverQueue(files, receiver.Name)
               select new Courier(Receiver.Open(receiver, settings.Http, origin, time), queue, settings.Alerts, metrics, time, log),
        ];
        if (_couriers is [] && File.Exists(files.Since))
        {
            // Whoever is listed later does not want to hear of the time between.
            File.Delete(files.Since);
        }
    }

    public IReadOnlyList<ReceiverStatus> Receivers => [.. _couriers.Select(courier => courier.Status)];

    /// <summary>Returns once the message is on disk. It never waits for a receiver.</summary>
    /// <exception cref="IOException">It could not be stored for every receiver. Posting it again does not double it in a queue.</exception>
    public void Post(Notification message)
    {
        foreach (var courier in _couriers)
        {
            courier.Offer(message);
        }
    }

    /// <summary>Keeps the messages that still wait from asking anybody to pause this run.</summary>
    /// <exception cref="IOException">One could not be stored in its new words.</exception>
    public void RunEnded(string id) => Array.ForEach(_couriers, courier => courier.RunEnded(id));

    /// <summary>Renews these alerts at the receivers that would otherwise let them lapse.</summary>
    public void KeepFiring(IReadOnlyList<Notification> firing)
    {
        foreach (var courier in _couriers)
        {
            courier.KeepFiring(firing);
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        Array.ForEach(_couriers, courier => courier.Dispose());
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(_couriers.Select(courier => Task.Run(() => courier.RunAsync(stoppingToken), stoppingToken)));
}

/// <param name="Waiting">Messages in its outbox.</param>
/// <param name="DeliveredAt">Null until something has been delivered since the service started.</param>
/// <param name="Problem">Why the last attempt failed, or null.</param>
internal sealed record ReceiverStatus(string Name, ReceiverKind Kind, int Waiting, DateTime? DeliveredAt, string? Problem);
