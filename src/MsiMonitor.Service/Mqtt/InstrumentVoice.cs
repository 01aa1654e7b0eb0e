using System.Threading.Channels;
using MQTTnet;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Mqtt;

/// <summary>Publishes one instrument's alerts, which wait in memory while the broker is away, and its retained status.</summary>
internal sealed class InstrumentVoice(
    string instrument, IBroker broker, RunBoard board, Responses responses, DataOrigin origin, TimeProvider time)
{
    /// <summary>How often progress is told, and a broker that is away is tried.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly Channel<ListedAlert> _alerts =
        Channel.CreateBounded<ListedAlert>(new BoundedChannelOptions(10_000) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly Bell _bell = new(time);

    public void Tell(RunEvent change)
    {
        if (change.Alert is { } alert)
        {
            _alerts.Writer.TryWrite(ListedAlert.Of(change.Run, alert));
        }

        if (change.Kind != RunEventKind.RunProgressed)
        {
            _bell.Ring();
        }
    }

    public Task RunAsync(CancellationToken stopping)
    {
        var publisher = broker.PublisherFor(instrument, StatusMessage(isOnline: false, run: null));
        return Task.WhenAll(publisher.RunAsync(stopping), SpeakAsync(publisher, stopping));
    }

    private async Task SpeakAsync(IPublisher publisher, CancellationToken stopping)
    {
        (int Connection, RunSummary? Run) told = default;
        ListedAlert? alert = null;
        while (true)
        {
            while ((alert is not null || _alerts.Reader.TryRead(out alert))
                && await publisher.TryPublishAsync(AlertMessage(alert), stopping))
            {
                alert = null;
            }

            var run = board.CurrentRuns().Select(record => record.Run).FirstOrDefault(run => run.Instrument == instrument);
            var now = (publisher.Connections, run);
            if (now != told && await publisher.TryPublishAsync(StatusMessage(isOnline: true, run), stopping))
            {
                told = now;
            }

            await _bell.WaitAsync(Interval, stopping);
        }
    }

    /// <summary>Worded when it leaves, since its run may have ended while the broker was away.</summary>
    private MqttApplicationMessage AlertMessage(ListedAlert alert) => Messages.Json(
        Topics.Alerts(instrument), responses.View(board.OpenRuns().Any(open => open.Run.Id == alert.Run) ? alert : alert.Afterwards()));

    private MqttApplicationMessage StatusMessage(bool isOnline, RunSummary? run) => Messages.Json(
        Topics.Status(instrument),
        new Status(instrument, isOnline, origin.IsSimulated, run is null
            ? null
            : new RunStatus(
                run.Id, run.Name, run.State, run.Verdict, run.UsableShare, run.StructuredIons, run.Firing, run.Spectra,
                run.UpdatedAt.UtcDateTime)),
        isRetained: true);

    private sealed record Status(string Instrument, bool Online, bool Simulated, RunStatus? Run);

    private sealed record RunStatus(
        string Id, string Name, RunState State, Verdict Verdict, double? UsableShare, int? StructuredIons, IReadOnlyList<string> Firing,
        long Spectra, DateTime UpdatedAt);
}
