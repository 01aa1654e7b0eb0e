using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Trends;

/// <summary>Puts each completed run on the trend board, and has the alerts follow the charts.</summary>
internal sealed partial class TrendKeeper(
    TrendBoard trends, TrendAlerts alerts, RunStore store, RunBoard board, IntakeSettings intake, TimeProvider time, ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    /// <summary>A backlog comes in any order, and charts of half of it mislead, so alerts wait until it has been quiet so long.</summary>
    private static readonly TimeSpan BacklogPause = TimeSpan.FromSeconds(2);

    private readonly RunEvents.Subscription _changes = board.Events.Subscribe();
    private readonly Queue<string> _completed =
        new(store.Runs(new RunFilter(State: RunState.Complete)).Reverse().Select(run => run.Id));

    private readonly Dictionary<string, long> _backlogSeenAt = [];
    private readonly Dictionary<Series, Guid> _reconciled = [];

    /// <summary>Does all that is due. What fails is still due at the next call.</summary>
    public void Step(CancellationToken cancellation = default)
    {
        while (_changes.Reader.TryRead(out var change))
        {
            if (change.Alert is null && (time.GetUtcNow() - change.Run.LastTileAt).TotalSeconds >= intake.IdleSeconds)
            {
                _backlogSeenAt[change.Run.Instrument] = time.GetTimestamp();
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
                _backlogSeenAt[record.Run.Instrument] = time.GetTimestamp();
            }
        }

        foreach (var charts in trends.All().Where(charts => charts.Revision != _reconciled.GetValueOrDefault(charts.Series)))
        {
            if (!_backlogSeenAt.TryGetValue(charts.Series.Instrument, out var seenAt) || time.GetElapsedTime(seenAt) >= BacklogPause)
            {
                alerts.Reconcile(charts);
                _reconciled[charts.Series] = charts.Revision;
            }
        }
    }

    public override void Dispose()
    {
        _changes.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Tick, time);
        var isHeldUp = false;
        do
        {
            try
            {
                Step(stoppingToken);
                isHeldUp = false;
            }
            catch (Exception problem) when (problem is not OperationCanceledException)
            {
                if (!isHeldUp)
                {
                    HeldUp(log, problem.Message);
                }

                isHeldUp = true;
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(400, LogLevel.Error, "The trends are held up, and will be tried again: {Cause}")]
    private static partial void HeldUp(ILogger log, string cause);
}
