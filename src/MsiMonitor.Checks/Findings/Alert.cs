using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Findings;

internal enum Severity
{
    /// <summary>The data may still serve; somebody should look.</summary>
    Warning,

    /// <summary>Tissue is being consumed for nothing.</summary>
    Critical,
}

internal enum AlertState
{
    Firing,
    Resolved,
}

/// <summary>One episode of one check's symptom, from when it was raised to when it ended.</summary>
internal sealed record Alert
{
    /// <summary>Names the episode within its run. The same spectra and settings always give the same key.</summary>
    public string Key => FormattableString.Invariant($"{Check}-{RaisedAtSpectrum}");

    public required string Check { get; init; }

    public required Severity Severity { get; init; }

    public AlertState State => ResolvedAtSpectrum is null ? AlertState.Firing : AlertState.Resolved;

    /// <summary>What was seen, with numbers, and where it began.</summary>
    public required string Symptom { get; init; }

    public required string LikelyCauses { get; init; }

    public required string Action { get; init; }

    public string Message => $"{Symptom} Likely causes: {LikelyCauses} What to do: {Action}";

    /// <summary>Where the symptom began: an index in acquisition order, from 0, that counts unreadable spectra too.</summary>
    public required int FirstSpectrum { get; init; }

    public Pixel? FirstPixel { get; init; }

    /// <summary>How many spectra had arrived when the evidence sufficed.</summary>
    public required int RaisedAtSpectrum { get; init; }

    public int? ResolvedAtSpectrum { get; init; }

    /// <summary>The alert as it is told of a run that is over, where nothing can be paused any more.</summary>
    public Alert Afterwards() => this with { Action = FinishedRunAdvice.For(Check) ?? Action };
}
