using System.ComponentModel.DataAnnotations;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>How the service finds files, and how long it waits for them.</summary>
internal sealed class IntakeSettings
{
    /// <summary>How tiles are named, unless an instrument has a pattern of its own.</summary>
    public TilePattern TilePattern { get; set; } = TilePattern.Default;

    /// <summary>The pause between searches of a whole watched folder, which find what file events missed.</summary>
    [Range(0.1, 3_600)]
    public double RescanSeconds { get; set; } = 5;

    /// <summary>How long a missing tile is waited for once a later one is there.</summary>
    [Range(0.0, 86_400)]
    public double GapSeconds { get; set; } = 60;

    /// <summary>How long a half-written file may stay unchanged before it is reported.</summary>
    [Range(0.1, 604_800)]
    public double HalfWrittenSeconds { get; set; } = 300;

    /// <summary>How long a run stays open after its end was announced, since the last tiles may become visible later.</summary>
    [Range(0.0, 3_600)]
    public double SettleSeconds { get; set; } = 1;

    /// <summary>How long a run whose end is never announced stays open after its last tile.</summary>
    [Range(0.1, 604_800)]
    public double IdleSeconds { get; set; } = 1_800;

    /// <summary>How many runs of one instrument are followed at once. Any more wait until one is complete.</summary>
    [Range(1, 10_000)]
    public int MaxOpenRuns { get; set; } = 100;
}
