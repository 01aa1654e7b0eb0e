using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;
using MsiMonitor.Service.Mqtt;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Service.Mqtt.Protocol;

namespace MsiMonitor.Service.Forwarding;

/// <summary>A query that has been put to the monitor.</summary>
internal sealed class Inquiry(RunTopic topic, Query query, long askedAt)
{
    public RunTopic Topic => topic;

    public Query Query => query;

    public long AskedAt { get; } = askedAt;

    public long RepeatedAt { get; set; } = askedAt;

    public Receipt? Answer { get; set; }
}

/// <summary>A sender's line to the monitor: tiles go up in parts, and queries are repeated until a receipt answers them.</summary>
internal sealed class Uplink
{
    /// <summary>How often a sender looks at its timers when nothing wakes it.</summary>
    public static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    /// <summary>How long an answer is waited for before the query is repeated.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<string, Inquiry> _unanswered = [];
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private int _messagesSinceAnswer;
    private bool _isSilent;

    public Uplink(BrokerAccess access, string instrument, TimeProvider time, ILogger log)
    {
        (Instrument, _time, _log, Bell) = (instrument, time, log, new Bell(time));

        // The session need not last, since the sender asks what it has missed.
        Link = new BrokerLink(access, $"msi-sender-{Guid.NewGuid():N}"[..23], time, log)
        {
            Filters = [Topics.Receipts(instrument)],
            Receive = Receive,
        };
    }

    public string Instrument { get; }

    public BrokerLink Link { get; }

    /// <summary>Rings for each answer.</summary>
    public Bell Bell { get; }

    /// <summary>How many messages a broker is left to hold for a monitor that is away. Mosquitto drops those beyond 1,000.</summary>
    public int MaxUnanswered { get; init; } = 200;

    public bool WasEverAnswered { get; private set; }

    public bool IsOverdue(Inquiry inquiry) => _time.GetElapsedTime(inquiry.AskedAt) >= Patience;

    public bool MaySendWithoutAnswer(Inquiry inquiry) => IsOverdue(inquiry) && _messagesSinceAnswer < MaxUnanswered;

    public async Task<Inquiry> AskAsync(RunTopic topic, IReadOnlyDictionary<long, string> versions, CancellationToken cancellation)
    {
        var inquiry = new Inquiry(topic, new Query(Guid.NewGuid().ToString("N"), versions), _time.GetTimestamp());
        _unanswered[inquiry.Query.Id!] = inquiry;
        await Link.TryPublishAsync(Messages.Json(topic.Query, inquiry.Query), cancellation);
        return inquiry;
    }

    public async Task RepeatIfDueAsync(Inquiry inquiry, CancellationToken cancellation)
    {
        if (_time.GetElapsedTime(inquiry.RepeatedAt) < Patience)
        {
            return;
        }

        // At QoS 0, repeats do not fill the queue of a monitor that is away.
        var repeat = Messages.Json(inquiry.Topic.Query, inquiry.Query);
        (repeat.QualityOfServiceLevel, inquiry.RepeatedAt) = (MqttQualityOfServiceLevel.AtMostOnce, _time.GetTimestamp());
        if (await Link.TryPublishAsync(repeat, cancellation) && _time.GetElapsedTime(inquiry.AskedAt) >= Silence && !_isSilent)
        {
            _isSilent = true;
            _log.NoMonitor(Instrument);
        }
    }

    /// <summary>The number of messages that it took, or null if the broker did not take them all.</summary>
    public async Task<int?> SendAsync(RunTopic topic, long number, Stream zip, CancellationToken cancellation)
    {
        var size = Math.Max(1, Link.MaxPacketBytes - Encoding.UTF8.GetByteCount(topic.Tile(number, int.MaxValue, int.MaxValue)) - 32);
        var parts = (int)((zip.Length + size - 1) / size);
        zip.Position = 0;
        for (var part = 1; part <= parts; part++)
        {
            var payload = new byte[Math.Min(size, zip.Length - zip.Position)];
            await zip.ReadExactlyAsync(payload, cancellation);
            if (!await Link.TryPublishAsync(Messages.Binary(topic.Tile(number, part, parts), payload), cancellation))
            {
                return null;
            }

            Interlocked.Increment(ref _messagesSinceAnswer);
        }

        return parts;
    }

    private bool Receive(MqttApplicationMessage message)
    {
        if (Messages.Read<Receipt>(message.Payload) is { Query: { } id } receipt && _unanswered.TryRemove(id, out var inquiry))
        {
            if (_isSilent)
            {
                _log.MonitorBack(Instrument);
            }

            (_messagesSinceAnswer, _isSilent, WasEverAnswered, inquiry.Answer) = (0, false, true, receipt);
            Bell.Ring();
        }

        return true;
    }
}
