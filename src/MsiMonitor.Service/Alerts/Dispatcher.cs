using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Alerts;

/// <summary>Puts the news of each run that changes into the outbox. At start it looks at every run that changed unheard.</summary>
internal sealed class Dispatcher : BackgroundService
{
    /// <summary>How often live alerts are looked at for what has no event: a silence that ends, a reminder that falls due.</summary>
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(5);

    private readonly HashSet<string> _due = [];

    /// <summary>The runs that had a live alert when they were last looked at.</summary>
    private readonly HashSet<string> _alerting = [];

    private readonly RunEvents.Subscription _changes;
    private readonly RunBoard _board;
    private readonly RunStore _store;
    private readonly Outbox _outbox;
    private readonly AlertFiles _files;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly RunNews _news;
    private readonly DateTimeOffset _since;
    private bool _isFailing;

    public Dispatcher(
        RunBoard board, RunStore store, Outbox outbox, AlertFiles files, Responses responses, ServiceSettings settings, TimeProvider time,
        ILogger log)
    {
        (_board, _store, _outbox, _files, _time, _log) = (board, store, outbox, files, time, log);
        _changes = board.Events.Subscribe();
        _since = files.Read<Beginning>(files.Since)?.Since is { } since && since < time.GetUtcNow() ? since : time.GetUtcNow();
        _news = new RunNews(settings, responses, _since);
        AlertFiles.Write(files.Since, new Beginning(DataFolder.FormatVersion, _since));
    }

    public override void Dispose()
    {
        _changes.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var unheard = new Queue<string>(ChangedUnheard());
        _alerting.UnionWith(_board.OpenRuns().Select(open => open.Run.Id));
        _alerting.UnionWith(
            from listed in _store.Alerts(new AlertFilter(State: AlertState.Firing))
            where listed.Alert.Metric is not null
            select listed.Run);
        var change = _changes.Reader.WaitToReadAsync(stoppingToken).AsTask();
        var round = Task.CompletedTask;
        while (true)
        {
            stoppingToken.ThrowIfCancellationRequested();
            if (change.IsCompleted)
            {
                while (_changes.Reader.TryRead(out var one))
                {
                    _due.UnionWith(one.Kind is RunEventKind.RunOpened or RunEventKind.RunProgressed ? [] : [one.Run.Id]);
                }

                change = _changes.Reader.WaitToReadAsync(stoppingToken).AsTask();
            }

            var isRound = round.IsCompleted;
            if (isRound)
            {
                _due.UnionWith(_alerting);
                round = Task.Delay(Round, _time, stoppingToken);
            }

            // One at a time, so that a live alert never waits for the past.
            _due.UnionWith(unheard.TryDequeue(out var id) ? [id] : []);
            TellDue(isRound);
            if (unheard.Count == 0)
            {
                await Task.WhenAny(change, round);
            }
        }
    }

    /// <summary>From the index and the small told.json files alone, since a lab's records can add up to gigabytes.</summary>
    private IEnumerable<string> ChangedUnheard()
    {
        var alerts = _store.Alerts(new AlertFilter()).ToLookup(listed => listed.Run, listed => listed.Alert);
        return
            from run in _store.Runs(new RunFilter())
            let told = _files.Read<Told>(_files.ToldOf(run.Id)) ?? new Told()
            where (run.UpdatedAt >= _since && told.Outcome != Wording.OutcomeOf(run)) || alerts[run.Id].Any(alert =>
                told.Alerts.TryGetValue(alert.Id, out var known)
                    ? known.Firing != (alert.ResolvedAt is null) || known.Severity < alert.Severity
                    : alert.RaisedAt >= _since)
            select run.Id;
    }

    /// <summary>A run whose news cannot be written stays due, and does not hold up the others.</summary>
    private void TellDue(bool isRound)
    {
        var (firing, wasFailing) = (new List<Notification>(), _isFailing);
        _isFailing = false;
        _due.RemoveWhere(id => Try(() => firing.AddRange(Tell(id))));
        if (isRound)
        {
            Try(() => _outbox.KeepFiring(firing));
        }

        bool Try(Action write)
        {
            try
            {
                write();
                return true;
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                if (!wasFailing && !_isFailing)
                {
                    _log.OutboxUnwritable(problem.Message);
                }

                _isFailing = true;
                return false;
            }
        }
    }

    /// <returns>The run's alerts that are still firing.</returns>
    private IEnumerable<Notification> Tell(string id)
    {
        var record = _store.Load(id);
        _alerting.Remove(id);
        if (record is null)
        {
            return [];
        }

        _alerting.UnionWith(record.Alerts.Any(alert => RunNews.IsLive(record.Run, alert)) ? [id] : []);
        var (before, now) = (_files.Read<Told>(_files.ToldOf(id)) ?? new Told(), _time.GetUtcNow());
        var (news, told) = _news.Compare(record, before, now);
        if (record.Run.State == RunState.Complete)
        {
            _outbox.RunEnded(id);
        }

        // In this order, a kill between the two repeats a message and cannot lose one.
        news.ForEach(_outbox.Post);
        if (told != before)
        {
            AlertFiles.Write(_files.ToldOf(id), told);
        }

        return _news.StillFiring(record, told, now);
    }

    private sealed record Beginning(int FormatVersion, DateTimeOffset Since);
}
