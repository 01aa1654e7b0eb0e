using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Alerts.Channels;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Mqtt;

namespace MsiMonitor.Service.Alerts;

/// <summary>Empties one receiver's queue, in order. Each receiver has its own, so a dead one delays no other.</summary>
internal sealed class Courier(
    Receiver receiver, ReceiverQueue queue, AlertSettings settings, DeliveryMetrics metrics, TimeProvider time, ILogger log) : IDisposable
{
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(5);

    private readonly Bell _bell = new(time);
    private readonly Pace _pace = new(receiver.TracksAlerts ? int.MaxValue : settings.Burst, time);
    private long? _renewedAt;
    private long? _failingSince;
    private volatile Outcome _last = new(DeliveredAt: null, Problem: null);

    public ReceiverStatus Status => new(receiver.Name, receiver.Kind, queue.Waiting().Length, _last.DeliveredAt, _last.Problem);

    public void Offer(Notification message)
    {
        if (receiver.Wants(message))
        {
            Enqueue(message);
        }
    }

    public void RunEnded(string id) => queue.Reword(message => message.Alert?.Run == id ? Wording.Afterwards(message) : message);

    /// <summary>Renewals go through the queue, so that none overtakes an ending, but do not pile up in it.</summary>
    public void KeepFiring(IReadOnlyList<Notification> firing)
    {
        if (receiver.TracksAlerts && !(_renewedAt is { } last && time.GetElapsedTime(last) < AlertmanagerFormat.Renewal)
            && queue.Waiting() is [] && firing.Where(receiver.Wants).ToArray() is [_, ..] wanted)
        {
            Enqueue(Wording.Digest(wanted, time.GetUtcNow()));
            _renewedAt = time.GetTimestamp();
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        for (var failures = 0; ;)
        {
            if (_pace.Next(queue.Waiting()) is not [_, ..] batch)
            {
                await _bell.WaitAsync(Idle, stopping);
                continue;
            }

            var failure = await receiver.TrySendAsync(batch is [var only] ? only : Wording.Digest(batch, time.GetUtcNow()), stopping);
            Record(batch, failure);
            failures = failure is { IsFinal: false } ? failures + 1 : 0;
            if (failures > 0)
            {
                // 1, 2, 4 ... 60 s. Short, since the news is worth most while there is tissue left.
                var seconds = Math.Max(Math.Min(Math.Pow(2, failures - 1), 60), Math.Min(failure!.RetryAfter.TotalSeconds, 3_600));
                await Task.Delay(TimeSpan.FromSeconds(seconds), time, stopping);
            }
        }
    }

    public void Dispose() => receiver.Dispose();

    private void Enqueue(Notification message)
    {
        queue.Add(message);
        _bell.Ring();
    }

    private void Record(Notification[] batch, DeliveryFailure? failure)
    {
        var now = time.GetUtcNow();
        if (failure is null)
        {
            if (_last.Problem is not null)
            {
                log.ReceiverBack(receiver.Name);
            }

            _last = new Outcome(now.UtcDateTime, Problem: null);
            _failingSince = null;
            _pace.Spend();
            metrics.Delivered(receiver.Name, batch.Length);
            Array.ForEach(batch, Remove);
            return;
        }

        if (!failure.IsFinal && failure.Cause != _last.Problem)
        {
            log.ReceiverDown(receiver.Name, failure.Cause);
        }

        _last = _last with { Problem = failure.Cause };
        metrics.Failed(receiver.Name);

        // A clock that jumps ahead makes every message look old, so an hour of failures must have been witnessed too.
        var isHopeless = time.GetElapsedTime(_failingSince ??= time.GetTimestamp()).TotalHours >= Math.Min(settings.RetryHours, 1);
        var expired = queue.Waiting().Where(one => isHopeless && (now - one.At).TotalHours >= settings.RetryHours);
        foreach (var message in failure.IsFinal ? batch : expired)
        {
            log.MessageGivenUp(receiver.Name, message.Id, failure.Cause);
            metrics.GivenUp(receiver.Name);
            Remove(message);
        }
    }

    private void Remove(Notification message)
    {
        try
        {
            queue.Remove(message);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            log.OutboxUnwritable(problem.Message);
        }
    }

    private sealed record Outcome(DateTime? DeliveredAt, string? Problem);
}
