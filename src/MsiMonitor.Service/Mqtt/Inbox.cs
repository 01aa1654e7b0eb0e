using System.Buffers;
using System.Net;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Mqtt.Spooling;

namespace MsiMonitor.Service.Mqtt;

/// <summary>Where either broker delivers: spools a message, offers its run, and gives the receipt. Thread-safe.</summary>
internal sealed class Inbox(Spool spool, ServiceSettings settings, IRunIntake intake, MqttCounters counters, ILogger log)
{
    /// <summary>Each has a thread and metric series, so a sender that puts something else in that level must not add them freely.</summary>
    private const int MaxInstruments = 100;
    private const int MaxInstrumentLength = 100;
    private const int MaxRunLength = 1_000;

    private readonly Lock _gate = new();
    private readonly HashSet<string> _instruments = [];

    /// <summary>Why the last tile could not be stored, or null if it could.</summary>
    public string? Problem { get; private set; }

    /// <param name="receipt">Null if the message is none of this monitor's business.</param>
    /// <returns>False if the message could not be stored, and so must not be acknowledged.</returns>
    public bool TryTake(MqttApplicationMessage message, out MqttApplicationMessage? receipt)
    {
        receipt = null;
        if (RunTopic.OfInbound(message.Topic) is not var (topic, tail) || !IsTaken(Topics.Unescape(topic.Instrument)))
        {
            return true;
        }

        Query? query = null;
        RunKey? key = null;
        try
        {
            if (tail is not ["tile", ..] && message.Payload.Length > Messages.MaxBytes)
            {
                throw new RefusedException(RefusedException.TooLarge, Messages.TooLarge(Messages.MaxBytes));
            }

            query = tail is ["query"] ? Messages.Read<Query>(message.Payload) ?? new Query() : null;
            key = KeyOf(topic);
            receipt = Messages.Json(topic.Receipt, Take(spool.Open(key), tail, message.Payload, query));
        }
        catch (RefusedException refusal)
        {
            Report(instrument: "", Topics.Printable(message.Topic[..Math.Min(message.Topic.Length, 200)]), refusal);
            receipt = Messages.Json(topic.Receipt, new Receipt { Query = query?.Id, Refused = [new(Tile: null, refusal.Message)] });
        }
        catch (Exception problem)
        {
            if (Problem is null)
            {
                log.SpoolFailed(problem.Message);
            }

            Problem = $"Tiles cannot be stored ({problem.Message.TrimEnd('.')}).";
            counters.Failed(key?.Instrument ?? "");
            return false;
        }

        return true;
    }

    /// <summary>For a message that the embedded broker would not even read.</summary>
    public void ReportTooLarge(EndPoint client, string reason) =>
        Report(instrument: "", $"A message from {client}", new RefusedException(RefusedException.TooLarge, reason));

    private Receipt Take(SpooledRun run, string[] tail, ReadOnlySequence<byte> payload, Query? query)
    {
        lock (run.Gate)
        {
            if (query is not null)
            {
                return run.Answer(query);
            }

            Refusal[] unnumbered = [];
            try
            {
                Store(run, tail, payload);
            }
            catch (RefusedException refusal)
            {
                Report(run.Key.Instrument, $"{run.Key.Instrument}: {run.Key.Name}: {Topics.Printable(string.Join('/', tail))}", refusal);
                unnumbered = refusal.Kind == RefusedException.BadMessage ? [new(Tile: null, refusal.Message)] : [];
            }

            intake.Offer(run.List());
            var receipt = run.Answer(query: null);
            return receipt with { Refused = [.. unnumbered, .. receipt.Refused] };
        }
    }

    private void Store(SpooledRun run, string[] tail, ReadOnlySequence<byte> payload)
    {
        if (tail is ["end"])
        {
            run.End(Messages.Read<RunEnd>(payload) is { Tiles: >= 0 and <= 999_999_999, Version: null or { Length: <= 200 } } end
                ? end
                : throw new RefusedException(RefusedException.BadMessage, "the end message must be JSON such as {\"tiles\": 40}"));
        }
        else
        {
            var (number, part, parts) = tail[1..].Select(Topics.Number).ToArray() switch
            {
                [{ } tile] => (tile, 1, 1),
                [{ } tile, > 0 and int one, <= TileParts.MaxCount and int all] when one <= all => (tile, one, all),
                _ => throw new RefusedException(
                    RefusedException.BadMessage, "the topic must end in tile/N or tile/N/PART/PARTS, with whole numbers from 1"),
            };
            counters.Arrived(run.Key.Instrument, run.Take(number, part, parts, payload));
        }

        Problem = null;
    }

    private bool IsTaken(string instrument) => settings.Mqtt.Instruments is [] || settings.Mqtt.Instruments.Contains(instrument);

    private RunKey KeyOf(RunTopic topic)
    {
        var (instrument, path) = (Topics.Unescape(topic.Instrument), Topics.Unescape(topic.Run).Split('/'));
        if (instrument.Length is 0 or > MaxInstrumentLength || path[^1].Length == 0 || topic.Run.Length > MaxRunLength)
        {
            throw new RefusedException(
                RefusedException.BadMessage,
                $"an instrument's name has 1 to {MaxInstrumentLength} characters, and a run's 1 to {MaxRunLength}");
        }

        var listed = settings.FindInstrument(instrument);
        lock (_gate)
        {
            if (listed is null && _instruments.Count >= MaxInstruments && !_instruments.Contains(instrument))
            {
                throw new RefusedException(
                    RefusedException.BadMessage, $"{MaxInstruments} instruments are sending already; list this one in [[instruments]]");
            }

            _instruments.Add(instrument);
        }

        // An instrument that also has a watched folder may have a run of the same name there.
        string[] folder = listed?.Folder is null ? path[..^1] : ["mqtt:", .. path[..^1]];
        return new RunKey(listed?.Name ?? instrument, string.Join('/', folder), path[^1], IsTiled: true);
    }

    private void Report(string instrument, string subject, RefusedException refusal)
    {
        counters.Refused(instrument, refusal.Kind);
        log.MessageRefused(subject, refusal.Message);
    }
}
