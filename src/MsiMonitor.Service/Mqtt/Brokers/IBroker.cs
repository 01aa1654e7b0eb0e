using MQTTnet;
using MsiMonitor.Service.Intake;

namespace MsiMonitor.Service.Mqtt.Brokers;

/// <summary>The embedded or the external broker, as the monitor uses it. It delivers to the <see cref="Inbox"/>.</summary>
internal interface IBroker : IFeed
{
    /// <summary>A publisher for one instrument. A connection has only one last will, so each instrument needs its own.</summary>
    IPublisher PublisherFor(string instrument, MqttApplicationMessage will);
}

internal interface IPublisher
{
    /// <summary>Rises with each connection, after which the broker may have published the will or lost what it retained.</summary>
    int Connections { get; }

    /// <summary>Keeps the publisher connected, and ends without an exception when it is stopped.</summary>
    Task RunAsync(CancellationToken stopping);

    /// <summary>False if the broker did not take the message.</summary>
    Task<bool> TryPublishAsync(MqttApplicationMessage message, CancellationToken cancellation);
}
