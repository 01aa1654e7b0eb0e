using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service.Store;

/// <summary>Which runs to list. Null matches all.</summary>
internal sealed record RunFilter(string? Instrument = null, RunState? State = null, int? Limit = null);

/// <summary>Which alerts to list. Null matches all.</summary>
internal sealed record AlertFilter(string? Instrument = null, string? Run = null, AlertState? State = null, int? Limit = null);

/// <summary>An alert with the run it belongs to.</summary>
internal sealed record ListedAlert(string Run, string RunName, string Instrument, AlertRecord Alert)
{
    public bool RunIsComplete { get; init; }

    public static ListedAlert Of(RunSummary run, AlertRecord alert) =>
        new(run.Id, run.Name, run.Instrument, alert) { RunIsComplete = run.State == RunState.Complete };

    /// <summary>As it is told once its run has ended.</summary>
    public ListedAlert Afterwards() => this with { RunIsComplete = true, Alert = Alert.Afterwards() };
}
