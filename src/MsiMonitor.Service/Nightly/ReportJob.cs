using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Nightly;

internal enum JobState
{
    Queued,
    Running,
    Done,
    Failed,
}

/// <summary>One report, wanted or written. It is stored as it stands, so every name here is part of the format.</summary>
internal sealed record ReportJob
{
    public int FormatVersion { get; init; } = DataFolder.FormatVersion;

    /// <summary>For the report of one run, that run's id.</summary>
    public required string Id { get; init; }

    public required string Title { get; init; }

    public required string Instrument { get; init; }

    /// <summary>Several make it a joint model.</summary>
    public required IReadOnlyList<string> Runs { get; init; }

    /// <summary>With <see cref="Spectra"/>, tells whether the run is still the one that was reported on.</summary>
    public required DateTimeOffset LastTileAt { get; init; }

    public required long Spectra { get; init; }

    /// <summary>The run's. A joint model has none.</summary>
    public Verdict? Verdict { get; init; }

    public JobState State { get; init; }

    /// <summary>Somebody is waiting for it, so it goes before the night's.</summary>
    public bool Urgent { get; init; }

    /// <summary>It was asked for anew while it ran, perhaps with other regions.</summary>
    public bool Again { get; init; }

    /// <summary>The last night that planned it.</summary>
    public DateTimeOffset? Night { get; init; }

    public int Attempts { get; init; }

    /// <summary>The name of the running attempt's folder.</summary>
    public string? Work { get; init; }

    /// <summary>When it last changed its state.</summary>
    public DateTimeOffset ChangedAt { get; init; }

    /// <summary>Why the last attempt failed.</summary>
    public string? Problem { get; init; }

    public static ReportJob Of(RunSummary run) => new()
    {
        Id = run.Id,
        Title = run.Name,
        Instrument = run.Instrument,
        Runs = [run.Id],
        LastTileAt = run.LastTileAt,
        Spectra = run.Spectra,
        Verdict = run.Verdict,
    };

    public bool IsJoint() => Runs.Count > 1;

    public bool IsPending() => State is JobState.Queued or JobState.Running;

    public bool Covers(RunSummary run) => (LastTileAt, Spectra) == (run.LastTileAt, run.Spectra);
}
