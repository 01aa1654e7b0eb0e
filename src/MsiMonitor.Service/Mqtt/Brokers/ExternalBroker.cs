using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Mqtt.Spooling;

namespace MsiMonitor.Service.Mqtt.Brokers;

/// <summary>The feed from a broker such as Mosquitto, which queues tiles in a persistent session while the monitor is away.</summary>
internal sealed class ExternalBroker : BackgroundService, IBroker
{
    /// <summary>A receipt describes its whole run and can be asked for again, so one that is dropped is no loss.</summary>
    private readonly Channel<MqttApplicationMessage> _receipts =
        Channel.CreateBounded<MqttApplicationMessage>(new BoundedChannelOptions(1_000) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly Inbox _inbox;
    private readonly BrokerAccess _access;
    private readonly string _clientId;
    private readonly BrokerLink _link;
    private readonly TimeProvider _time;
    private readonly ILogger _log;

    public ExternalBroker(MqttSettings settings, Inbox inbox, Spool spool, TimeProvider time, ILogger log)
    {
        (_inbox, _time, _log) = (inbox, time, log);
        _access = new BrokerAccess(BrokerAddress.Require(settings.Broker!, "mqtt.broker"), settings);
        _clientId = settings.ClientId ?? spool.ClientId();
        _link = new BrokerLink(_access, _clientId, time, log)
        {
            Filters = [.. Topics.Inbound(settings.Instruments)],
            IsPersistent = true,
            Receive = message => inbox.TryTake(message, out var receipt) && (receipt is null || _receipts.Writer.TryWrite(receipt)),
        };
    }

    public string? Instrument => null;

    public string Source => _access.Address.ToString();

    public string? Problem => _inbox.Problem ?? _link.Problem;

    public IPublisher PublisherFor(string instrument, MqttApplicationMessage will) =>
        new BrokerLink(_access, $"{_clientId}-{Uri.EscapeDataString(instrument)}", _time, _log) { Will = will, IsQuiet = true };

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(_link.RunAsync(stoppingToken), SendReceiptsAsync(stoppingToken));

    private async Task SendReceiptsAsync(CancellationToken stopping)
    {
        await foreach (var receipt in _receipts.Reader.ReadAllAsync(stopping))
        {
            // A session's queued tiles arrive before the subscription is confirmed.
            while (_link.Obstacle is not null)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(100), _time, stopping);
            }

            await _link.TryPublishAsync(receipt, stopping);
        }
    }
}
