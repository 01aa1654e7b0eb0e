using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Trends;

/// <summary>Puts each completed run on the trend board, and has the alerts follow the charts.</summary>
internal sealed class TrendKeeper(
    TrendBoard trends, TrendAlerts alerts, RunStore store, RunBoard board, IntakeSettings intake, TimeProvider time, ILogger log)
    : Chore("The trends", TimeSpan.FromMilliseconds(250), time, log)
{
    /// <summary>A backlog comes in any order, and charts of half of it mislead, so alerts wait until it has been quiet so long.</summary>
    private static readonly TimeSpan BacklogPause = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private readonly RunEvents.Subscription _changes = board.Events.Subscribe();
    private readonly Queue<string> _completed =
        new(store.Runs(new RunFilter(State: RunState.Complete)).Reverse().Select(run => run.Id));

    private readonly Dictionary<string, long> _backlogSeenAt = [];
    private readonly Dictionary<Series, Guid> _reconciled = [];

    public override void Step(CancellationToken cancellation = default)
    {
        lock (_gate)
        {
            TakeCompleted(cancellation);
            Reconcile();
        }
    }

    /// <summary>
    /// Returns once the board has these runs, and all that completed before them. It lags otherwise, most of all at start.
    /// </summary>
    public void CatchUp(IEnumerable<string> runIds)
    {
        lock (_gate)
        {
            runIds.ToList().ForEach(_completed.Enqueue);
            TakeCompleted(CancellationToken.None);
        }
    }

    public override void Dispose()
    {
        _changes.Dispose();
        base.Dispose();
    }

    private void TakeCompleted(CancellationToken cancellation)
    {
        while (_changes.Reader.TryRead(out var change))
        {
            if (change.Alert is null && (Time.GetUtcNow() - change.Run.LastTileAt).TotalSeconds >= intake.IdleSeconds)
            {
                _backlogSeenAt[change.Run.Instrument] = Time.GetTimestamp();
            }

            if (change.Kind == RunEventKind.RunCompleted)
            {
                _completed.Enqueue(change.Run.Id);
            }
        }

        for (; _completed.TryPeek(out var id); _completed.Dequeue())
        {
            cancellation.ThrowIfCancellationRequested();
            if (store.Load(id) is { Run.State: RunState.Complete } record && trends.Put(TrendRun.Of(record)))
            {
                _backlogSeenAt[record.Run.Instrument] = Time.GetTimestamp();
            }
        }
    }

    private void Reconcile()
    {
        foreach (var charts in trends.All().Where(charts => charts.Revision != _reconciled.GetValueOrDefault(charts.Series)))
        {
            if (!_backlogSeenAt.TryGetValue(charts.Series.Instrument, out var seenAt) || Time.GetElapsedTime(seenAt) >= BacklogPause)
            {
                alerts.Reconcile(charts);
                _reconciled[charts.Series] = charts.Revision;
            }
        }
    }
}
