using Microsoft.Extensions.Hosting;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Service.Runs;

namespace MsiMonitor.Service.Mqtt;

/// <summary>Gives every instrument an <see cref="InstrumentVoice"/>, whichever feed its tiles take, and passes its changes on.</summary>
internal sealed class Announcer(
    IBroker broker, RunBoard board, Responses responses, ServiceSettings settings, DataOrigin origin, TimeProvider time)
    : BackgroundService
{
    private readonly RunEvents.Subscription _changes = board.Events.Subscribe();
    private readonly Dictionary<string, (InstrumentVoice Voice, Task Speaking)> _voices = [];

    public override void Dispose()
    {
        _changes.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            // An instrument that has stored runs but is no longer listed may be another monitor's now, and its status with it.
            var known = settings.Instruments.Select(instrument => instrument.Name)
                .Concat(settings.Mqtt.Instruments.Where(name => settings.FindInstrument(name) is null))
                .Concat(settings.Mqtt.Instruments is [] ? board.CurrentRuns().Select(record => record.Run.Instrument) : []);
            known.ToList().ForEach(instrument => VoiceOf(instrument, stoppingToken));
            await foreach (var change in _changes.Reader.ReadAllAsync(stoppingToken))
            {
                VoiceOf(change.Run.Instrument, stoppingToken).Tell(change);
            }
        }
        finally
        {
            await Task.WhenAll(_voices.Values.Select(voice => voice.Speaking));
        }
    }

    private InstrumentVoice VoiceOf(string instrument, CancellationToken stopping)
    {
        if (!_voices.TryGetValue(instrument, out var known))
        {
            var voice = new InstrumentVoice(instrument, broker, board, responses, origin, time);
            _voices[instrument] = known = (voice, voice.RunAsync(stopping));
        }

        return known.Voice;
    }
}
