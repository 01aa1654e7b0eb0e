using System.Collections.Concurrent;
using MsiMonitor.Service.Intake;

namespace MsiMonitor.Service.Runs;

/// <summary>
/// Shares one thread among an instrument's runs, always stepping the most urgent. Listings may be offered from any thread; a run has
/// at most one in the mailbox, so a slow reader neither blocks its feed nor piles up work.
/// </summary>
internal sealed class InstrumentRuns(string instrument, RunContext context) : IDisposable
{
    /// <summary>How often a run with nothing to read looks at its timers.</summary>
    public static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<RunKey, RunListing> _mailbox = [];
    private readonly Dictionary<RunKey, RunTracker> _trackers = [];
    private readonly PriorityQueue<RunKey, (int, long)> _due = new();
    private readonly HashSet<RunKey> _idle = [];
    private readonly OpenRunLimit _limit = new(instrument, context);
    private long _tickedAt = context.Time.GetTimestamp();
    private bool _isCaughtUp;

    public void Offer(RunListing listing) => _mailbox[listing.Key] = listing;

    public void CaughtUp() => Volatile.Write(ref _isCaughtUp, true);

    /// <summary>Does one short step of one run. False if nothing is due.</summary>
    public bool Step()
    {
        var isCaughtUp = Interlocked.Exchange(ref _isCaughtUp, false);
        foreach (var (offered, _) in _mailbox)
        {
            _mailbox.TryRemove(offered, out var listing);
            Take(listing!);
        }

        if (isCaughtUp)
        {
            ResumeUnlisted();
        }

        if (context.Time.GetElapsedTime(_tickedAt) >= Tick)
        {
            _tickedAt = context.Time.GetTimestamp();
            _due.EnqueueRange(_idle.Select(idle => (idle, _trackers[idle].Priority)));
            _idle.Clear();
        }

        if (!_due.TryDequeue(out var key, out _))
        {
            return false;
        }

        switch (_trackers[key].Step())
        {
            case StepOutcome.Busy:
                _due.Enqueue(key, _trackers[key].Priority);
                break;
            case StepOutcome.Idle:
                _idle.Add(key);
                break;
            default:
                _trackers[key].Dispose();
                _trackers.Remove(key);
                break;
        }

        return true;
    }

    public void Dispose() => _trackers.Values.ToList().ForEach(tracker => tracker.Dispose());

    private void Take(RunListing listing)
    {
        if (_trackers.TryGetValue(listing.Key, out var tracker))
        {
            tracker.Offer(listing);
            if (!_idle.Remove(listing.Key))
            {
                _due.Remove(listing.Key, out _, out _);
            }
        }
        else
        {
            _trackers[listing.Key] = tracker = new RunTracker(listing, context, _limit);
        }

        _due.Enqueue(listing.Key, tracker.Priority);
    }

    /// <summary>An open run whose files are all gone is never offered, yet it must come to an end like any other.</summary>
    private void ResumeUnlisted()
    {
        var open = context.Board.OpenRuns().Select(record => record.Run).Where(run => run.Instrument == instrument);
        foreach (var key in open.Select(run => new RunKey(instrument, run.Folder, run.Name, run.Tiled)).Except(_trackers.Keys).ToArray())
        {
            Take(new RunListing(key, Tiles: [], IsEnded: false));
        }
    }
}
