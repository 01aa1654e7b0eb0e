using System.Collections.Immutable;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Alerts;

/// <summary>A run's told.json: how it stood when its news last went into the outbox.</summary>
internal sealed record Told
{
    public int FormatVersion { get; init; } = DataFolder.FormatVersion;

    /// <summary>By id.</summary>
    public ImmutableDictionary<string, ToldAlert> Alerts { get; init; } = [];

    /// <summary>The <see cref="Wording.OutcomeOf"/> that was summed up.</summary>
    public string? Outcome { get; init; }
}

/// <param name="Messages">How many have been sent about it; 0 if it was passed over.</param>
internal sealed record ToldAlert(Severity Severity, bool Firing, int Messages, DateTimeOffset At);

/// <summary>
/// Decides what to say of a run by comparing its record with what has been told. Since it needs no event, a kill between storing
/// a run and telling of it loses nothing.
/// </summary>
/// <param name="since">When receivers were first configured. What was found before that is no news.</param>
internal sealed class RunNews(ServiceSettings settings, Responses responses, DateTimeOffset since)
{
    private readonly TimeSpan _shelfLife =
        TimeSpan.FromSeconds(settings.Intake.IdleSeconds) + TimeSpan.FromMinutes(settings.Alerts.CatchUpMinutes);

    /// <summary>Whether it can still be helped. A fault is over with its run, but a trend goes on until its chart says otherwise.</summary>
    public static bool IsLive(RunSummary run, AlertRecord alert) =>
        alert.ResolvedAt is null && (run.State != RunState.Complete || alert.Metric is not null);

    /// <returns>The messages, and <paramref name="told"/> as it is once they have been posted.</returns>
    public (List<Notification> News, Told Told) Compare(RunRecord record, Told told, DateTimeOffset now)
    {
        var (run, news) = (record.Run, new List<Notification>());
        var isOld = now - run.LastTileAt > _shelfLife;
        foreach (var alert in record.Alerts)
        {
            var before = told.Alerts.GetValueOrDefault(alert.Id);
            if (ChangeOf(run, alert, before, now) is not { } kind)
            {
                continue;
            }

            var (isEnd, sent) = (kind == NotificationKind.AlertResolved, before?.Messages ?? 0);
            var isSilenced = !isEnd && responses.SilenceOf(ListedAlert.Of(run, alert)) is not null;
            if (isSilenced && IsLive(run, alert))
            {
                // Left untold, so that it goes out if it outlasts the silence.
                continue;
            }

            // A stall is always witnessed live, however long it was allowed to last, and a trend has its own limit of age.
            var ages = alert.Check != AlertHistory.Stalled && alert.Metric is null;
            var isStale = (isOld && ages) || (before is null && IsFromBefore(alert.RaisedAt, now));
            var severity = before?.Severity > alert.Severity ? before.Severity : alert.Severity;

            // An ending goes to whoever heard the beginning.
            if (isEnd ? sent > 0 : !(isSilenced || isStale || alert.Withdrawn))
            {
                news.Add(Wording.Alert(kind, run, alert with { Severity = severity }, ++sent, now));
            }

            told = told with { Alerts = told.Alerts.SetItem(alert.Id, new(severity, alert.ResolvedAt is null, sent, now)) };
        }

        if (run.State == RunState.Complete && !IsFromBefore(run.UpdatedAt, now) && told.Outcome != Wording.OutcomeOf(run))
        {
            if (!isOld || run.Verdict != Verdict.Pass)
            {
                news.Add(Wording.Summary(isOld ? NotificationKind.RunCaughtUp : NotificationKind.RunCompleted, record, now));
            }

            told = told with { Outcome = Wording.OutcomeOf(run) };
        }

        return (news, told);
    }

    /// <summary>The live alerts that receivers know to be firing, and that no silence covers.</summary>
    public IEnumerable<Notification> StillFiring(RunRecord record, Told told, DateTimeOffset now) =>
        from alert in record.Alerts
        let known = told.Alerts.GetValueOrDefault(alert.Id)
        where IsLive(record.Run, alert) && known is { Firing: true, Messages: > 0 }
            && responses.SilenceOf(ListedAlert.Of(record.Run, alert)) is null
        select Wording.Alert(NotificationKind.AlertRepeated, record.Run, alert, known.Messages, now);

    /// <summary>On a clock that has been set back beyond the beginning, everything would seem to lie before it.</summary>
    private bool IsFromBefore(DateTimeOffset moment, DateTimeOffset now) => moment < since && since <= now;

    private NotificationKind? ChangeOf(RunSummary run, AlertRecord alert, ToldAlert? before, DateTimeOffset now) =>
        (before, IsFiring: alert.ResolvedAt is null) switch
        {
            (null, _) or ({ Firing: false }, true) => NotificationKind.AlertRaised,

            // Those who take only critical alerts have not heard of it yet, even if it has ended meanwhile.
            ({ Firing: true }, false) when alert.Severity > before.Severity && !alert.Withdrawn => NotificationKind.AlertRaised,
            ({ Firing: true }, false) => NotificationKind.AlertResolved,
            (_, true) when alert.Severity > before.Severity => NotificationKind.AlertEscalated,
            (_, true) when IsOverdue(run, alert, now - before.At) => NotificationKind.AlertRepeated,
            _ => null,
        };

    private bool IsOverdue(RunSummary run, AlertRecord alert, TimeSpan quiet) =>
        run.State != RunState.Complete && alert.Severity == Severity.Critical && responses.AcknowledgementOf(alert) is null
        && settings.Alerts.RepeatMinutes is > 0 and var minutes && quiet.Duration().TotalMinutes >= minutes;
}
