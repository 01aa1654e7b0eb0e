using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Events;

internal enum RunEventKind
{
    /// <summary>The run is new, or a late tile has reopened it.</summary>
    RunOpened,

    /// <summary>The run has new results and is still open.</summary>
    RunProgressed,

    /// <summary>A run that is reopened completes again.</summary>
    RunCompleted,

    /// <summary>The alert is new, or fires again after its run was judged anew.</summary>
    AlertRaised,
    AlertEscalated,

    /// <summary>The fault has passed, or the alert was withdrawn.</summary>
    AlertResolved,
}

/// <summary>A change that has been stored.</summary>
/// <param name="Run">The run just after the change.</param>
/// <param name="Alert">Null unless the change is an alert's.</param>
internal sealed record RunEvent(RunEventKind Kind, RunSummary Run, AlertRecord? Alert = null)
{
    /// <summary>What happened between two records of a run. The last event is always its progress or its completion.</summary>
    public static IEnumerable<RunEvent> Between(RunRecord? before, RunRecord record)
    {
        var run = record.Run;
        if (run.State != RunState.Complete && before?.Run.State is null or RunState.Complete)
        {
            yield return new(RunEventKind.RunOpened, run);
        }

        foreach (var alert in record.Alerts)
        {
            var old = before?.Alerts.FirstOrDefault(old => old.Id == alert.Id);
            if (old is null || (old.ResolvedAt is not null && alert.ResolvedAt is null))
            {
                yield return new(RunEventKind.AlertRaised, run, alert);
            }
            else if (alert.Severity > old.Severity)
            {
                yield return new(RunEventKind.AlertEscalated, run, alert);
            }

            if (alert.ResolvedAt is not null && (old?.ResolvedAt is null || (alert.Withdrawn && !old.Withdrawn)))
            {
                yield return new(RunEventKind.AlertResolved, run, alert);
            }
        }

        yield return new(run.State == RunState.Complete ? RunEventKind.RunCompleted : RunEventKind.RunProgressed, run);
    }
}
