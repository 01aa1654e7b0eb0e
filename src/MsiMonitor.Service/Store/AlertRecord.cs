using System.Text.Json.Serialization;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service.Store;

/// <summary>An alert as it is stored: the engine's finding, with an identity and times that outlive the engine.</summary>
internal sealed record AlertRecord
{
    public required string Id { get; init; }

    /// <summary>The engine's latest <see cref="Alert.Key"/> for it. Unlike the id, this changes when a gap before it is filled.</summary>
    public required string Key { get; init; }

    public required string Check { get; init; }

    /// <summary>What a trend alert is about; null for any other. It has no place in its run and no weight in the verdict.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Metric { get; init; }

    public required Severity Severity { get; init; }

    public required string Symptom { get; init; }

    public required string LikelyCauses { get; init; }

    public required string Action { get; init; }

    public required long FirstSpectrum { get; init; }

    public int? FirstX { get; init; }

    public int? FirstY { get; init; }

    public required long FirstTile { get; init; }

    /// <summary>Null while the alert is firing.</summary>
    public long? LastTile { get; init; }

    public required DateTimeOffset RaisedAt { get; init; }

    public DateTimeOffset? ResolvedAt { get; init; }

    /// <summary>
    /// Reading the run again, with a tile added or replaced, no longer raises it. It stays listed, without weight in the verdict.
    /// </summary>
    public bool Withdrawn { get; init; }

    /// <inheritdoc cref="Alert.Afterwards"/>
    public AlertRecord Afterwards() => this with { Action = FinishedRunAdvice.For(Check) ?? Action };
}
