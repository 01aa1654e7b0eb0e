using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Mqtt.Spooling;
using Prometheus;

namespace MsiMonitor.Service.Metrics;

/// <summary>What has come over MQTT since the service started.</summary>
internal sealed class MqttCounters(IMetricFactory metrics)
{
    private readonly Counter _tiles = metrics.CreateCounter("msi_mqtt_tiles_total", "Tiles stored.", ["instrument"]);
    private readonly Counter _duplicates =
        metrics.CreateCounter("msi_mqtt_duplicate_tiles_total", "Tiles that were stored already.", ["instrument"]);

    private readonly Counter _refused = metrics.CreateCounter("msi_mqtt_refused_total", "Messages refused.", ["instrument", "reason"]);
    private readonly Counter _failed =
        metrics.CreateCounter("msi_mqtt_store_failures_total", "Messages left unacknowledged, as storing failed.", ["instrument"]);

    public void Arrived(string instrument, Arrival arrival)
    {
        _tiles.WithLabels(instrument).Inc(arrival == Arrival.Stored ? 1 : 0);
        _duplicates.WithLabels(instrument).Inc(arrival == Arrival.Duplicate ? 1 : 0);

        // A series that first appears at 1 shows no increase.
        _failed.WithLabels(instrument).Publish();
        foreach (var reason in RefusedException.Kinds)
        {
            _refused.WithLabels(instrument, reason).Publish();
        }
    }

    public void Refused(string instrument, string reason) => _refused.WithLabels(instrument, reason).Inc();

    public void Failed(string instrument) => _failed.WithLabels(instrument).Inc();
}
