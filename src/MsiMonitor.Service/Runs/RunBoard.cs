using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Runs;

/// <summary>
/// Where a run's new state is published: stored first, then counted, logged and told. It keeps the open runs at hand. Thread-safe.
/// </summary>
internal sealed class RunBoard
{
    private readonly ConcurrentDictionary<string, OpenRun> _open = [];
    private readonly ConcurrentDictionary<string, RunRecord> _latestByInstrument = [];
    private readonly Lock _publishing = new();
    private readonly RunStore _store;
    private readonly RunCounters _counters;
    private readonly TimeProvider _time;
    private readonly ILogger _log;

    public RunBoard(RunStore store, RunCounters counters, TimeProvider time, ILogger log)
    {
        (_store, _counters, _time, _log) = (store, counters, time, log);
        var runs = store.Runs(new RunFilter());
        var latest = runs.GroupBy(run => run.Instrument, (_, all) => all.MaxBy(run => run.LastTileAt)!);
        foreach (var run in runs.Where(run => run.State != RunState.Complete).Union(latest))
        {
            if (store.Load(run.Id) is { } record)
            {
                Keep(new OpenRun(record, Tic: null, TicSavedAt: null));
            }
        }
    }

    public RunEvents Events { get; } = new();

    /// <summary>Why the last attempt to store a run failed, or null if it succeeded.</summary>
    public string? StoreProblem { get; private set; }

    public IEnumerable<RunRecord> OpenRuns() => _open.Values.Select(open => open.Record);

    /// <summary>For each instrument, the open run with the newest tile or, if none is open, the finished one.</summary>
    public IEnumerable<RunRecord> CurrentRuns() => OpenRuns().Concat(_latestByInstrument.Values)
        .GroupBy(record => record.Run.Instrument, (_, all) => all.MaxBy(one => (one.Run.State != RunState.Complete, one.Run.LastTileAt))!);

    public TicImage? TicOf(string id) => _open.GetValueOrDefault(id)?.Tic?.Value ?? _store.LoadTic(id);

    /// <param name="before">What was last published of the run.</param>
    public void Publish(RunRecord? before, RunRecord record, Lazy<TicImage>? tic)
    {
        lock (_publishing)
        {
            // Trend alerts come and go without the run's reader knowing.
            var trends = before is null ? [] : Current(record.Run.Id)?.Alerts.Where(alert => alert.Metric is not null).ToArray() ?? [];
            RunRecord WithTrends(RunRecord one) => one with { Alerts = [.. one.Alerts.Where(alert => alert.Metric is null), .. trends] };
            (before, record) = (before is null ? null : WithTrends(before), WithTrends(record));
            Apply(before, record, tic, RunEvent.Between(before, record));
        }
    }

    /// <summary>Adds a trend alert to a stored run, or replaces the one of its id. The run does not complete again.</summary>
    public void PublishTrendAlert(string runId, AlertRecord alert)
    {
        lock (_publishing)
        {
            if (Current(runId) is { } before)
            {
                var record = before with
                {
                    Run = before.Run with { UpdatedAt = _time.GetUtcNow() },
                    Alerts = [.. before.Alerts.Where(other => other.Id != alert.Id), alert],
                };
                var changes = RunEvent.Between(before, record).Where(change => change.Alert is not null);
                Apply(before, record, _open.GetValueOrDefault(runId)?.Tic, changes);
            }
        }
    }

    /// <summary>Changes what a stored run's record says beside its results. Null if there is no such run.</summary>
    public RunRecord? Amend(string runId, Func<RunRecord, RunRecord> change)
    {
        lock (_publishing)
        {
            if (Current(runId) is not { } before)
            {
                return null;
            }

            var record = change(before);
            Apply(before, record, _open.GetValueOrDefault(runId)?.Tic, changes: []);
            return record;
        }
    }

    /// <summary>Stores the open runs' images before the service stops, in case their tiles are gone when it starts again.</summary>
    public void SaveImages()
    {
        foreach (var open in _open.Values.Where(open => open.Tic is not null))
        {
            try
            {
                _store.Save(open.Record, open.Tic!.Value);
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                _log.RunHeldUp(open.Record.Run.Instrument, open.Record.Run.Name, problem.Message);
            }
        }
    }

    /// <summary>A replay draws the image again, so it is stored less often than the record, and the less often the larger it is.</summary>
    private static TimeSpan ImageInterval(RunSummary run) => TimeSpan.FromSeconds(Math.Clamp(run.Spectra / 10_000, 10, 100));

    private RunRecord? Current(string id) => _open.GetValueOrDefault(id)?.Record ?? _store.Load(id);

    private void Apply(RunRecord? before, RunRecord record, Lazy<TicImage>? tic, IEnumerable<RunEvent> changes)
    {
        var savedAt = _open.GetValueOrDefault(record.Run.Id)?.TicSavedAt;
        var savesTic = record.Run.State != RunState.Acquiring || savedAt is null
            || _time.GetElapsedTime(savedAt.Value) >= ImageInterval(record.Run);
        try
        {
            _store.Save(record, savesTic ? tic?.Value : null);
            StoreProblem = null;
        }
        catch (Exception problem)
        {
            StoreProblem = problem.Message;
            throw;
        }

        Keep(new OpenRun(record, tic, savesTic ? _time.GetTimestamp() : savedAt));
        _counters.Count(before, record);
        foreach (var change in changes)
        {
            Log(change);
            Events.Publish(change);
        }
    }

    private void Keep(OpenRun open)
    {
        var (record, run) = (open.Record, open.Record.Run);
        if (run.State == RunState.Complete)
        {
            _latestByInstrument.AddOrUpdate(
                run.Instrument, record, (_, latest) => latest.Run.LastTileAt > run.LastTileAt ? latest : record);
            _open.TryRemove(run.Id, out _);
        }
        else
        {
            _open[run.Id] = open;
        }
    }

    private void Log(RunEvent change)
    {
        var run = change.Run;
        switch (change)
        {
            case { Kind: RunEventKind.RunOpened }:
                _log.RunOpened(run.Instrument, run.Name);
                break;
            case { Kind: RunEventKind.AlertRaised or RunEventKind.AlertEscalated, Alert: { } alert }:
                _log.AlertRaised(run.Instrument, run.Name, alert.Check, alert.Severity, alert.Symptom);
                break;
            case { Kind: RunEventKind.AlertResolved, Alert: { } alert }:
                _log.AlertResolved(run.Instrument, run.Name, alert.Check);
                break;
            case { Kind: RunEventKind.RunCompleted }:
                _log.RunCompleted(run.Instrument, run.Name, run.Spectra, run.Verdict);
                break;
        }
    }

    private sealed record OpenRun(RunRecord Record, Lazy<TicImage>? Tic, long? TicSavedAt);
}
