using MsiMonitor.Service.Configuration;
using Prometheus;

namespace MsiMonitor.Service.Metrics;

/// <summary>What has become of messages since the service started.</summary>
internal sealed class DeliveryMetrics
{
    private readonly Counter _delivered;
    private readonly Counter _failed;
    private readonly Counter _givenUp;

    public DeliveryMetrics(IMetricFactory metrics, ServiceSettings settings)
    {
        _delivered = metrics.CreateCounter("msi_messages_delivered_total", "Messages that a receiver has taken.", ["receiver"]);
        _failed = metrics.CreateCounter("msi_delivery_failures_total", "Attempts to deliver that failed.", ["receiver"]);
        _givenUp = metrics.CreateCounter("msi_messages_given_up_total", "Messages that were refused or tried for too long.", ["receiver"]);

        // A series that first appears at 1 shows no increase.
        foreach (var receiver in settings.Receivers)
        {
            Array.ForEach([_delivered, _failed, _givenUp], counter => counter.WithLabels(receiver.Name).Publish());
        }
    }

    public void Delivered(string receiver, int messages) => _delivered.WithLabels(receiver).Inc(messages);

    public void Failed(string receiver) => _failed.WithLabels(receiver).Inc();

    public void GivenUp(string receiver) => _givenUp.WithLabels(receiver).Inc();
}
