using System.Collections.Concurrent;
using System.Threading.Channels;

namespace MsiMonitor.Service.Events;

/// <summary>
/// Hands each change to every subscriber, in order for each run, without ever waiting for one. Events live in memory and follow the
/// store, so a subscriber that must not miss one across a kill compares the store with its own record when it starts.
/// </summary>
internal sealed class RunEvents
{
    private readonly ConcurrentDictionary<Subscription, ChannelWriter<RunEvent>> _subscribers = [];

    /// <summary>Subscribe in a hosted service's constructor to miss nothing. The queue has no bound, so keep reading it.</summary>
    public Subscription Subscribe()
    {
        var queue = Channel.CreateUnbounded<RunEvent>(new UnboundedChannelOptions { SingleReader = true });
        var subscription = new Subscription(this, queue.Reader);
        _subscribers[subscription] = queue.Writer;
        return subscription;
    }

    public void Publish(RunEvent change)
    {
        foreach (var (_, queue) in _subscribers)
        {
            queue.TryWrite(change);
        }
    }

    internal sealed class Subscription(RunEvents source, ChannelReader<RunEvent> reader) : IDisposable
    {
        public ChannelReader<RunEvent> Reader => reader;

        public void Dispose()
        {
            if (source._subscribers.TryRemove(this, out var queue))
            {
                queue.TryComplete();
            }
        }
    }
}
