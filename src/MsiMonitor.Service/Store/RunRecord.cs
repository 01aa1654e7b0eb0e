using System.Text.Json.Serialization;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Store;

/// <summary>A run's run.json. Every name here is part of the stored format, which docs/storage.md describes.</summary>
internal sealed record RunRecord
{
    /// <summary>Raise it when a figure that is taken over tissue pixels changes its meaning, so that the trends start afresh.</summary>
    public const int CurrentMeasuresVersion = 2;

    public int FormatVersion { get; init; } = DataFolder.FormatVersion;

    /// <summary>Which tissue finder and quality model made the figures. Records of version 1 do not state it.</summary>
    public int MeasuresVersion { get; init; } = 1;

    public required RunSummary Run { get; init; }

    public IReadOnlyList<AlertRecord> Alerts { get; init; } = [];

    public IReadOnlyList<CheckRecord> Checks { get; init; } = [];

    /// <summary>By <see cref="Metrics.Measure.Name"/>. What cannot be measured is left out.</summary>
    public IReadOnlyDictionary<string, double> Measures { get; init; } = new Dictionary<string, double>();

    /// <summary>The means of what the instrument logged, by name. Absent for formats that log nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Telemetry { get; init; }

    /// <summary>The same figures over the whole run.</summary>
    public IReadOnlyDictionary<string, double> Overall { get; init; } = new Dictionary<string, double>();

    /// <summary>The misfit to the method's reference model, which the run's report adds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ReferenceChi2PerDf { get; init; }

    public Pixel? DeclaredRaster { get; init; }

    /// <summary>Absent unless the run has several kinds of spectrum.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<KindCount>? ScanKinds { get; init; }

    public IReadOnlyList<LinePoint> Curves { get; init; } = [];

    public IReadOnlyList<IonRecord> Ions { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<TileRecord> Tiles { get; init; } = [];
}

internal enum RunState
{
    Acquiring,
    Stalled,
    Complete,
}

/// <summary>The part of a run's record that the index holds too.</summary>
internal sealed record RunSummary
{
    public required string Id { get; init; }

    public required string Instrument { get; init; }

    public required string Folder { get; init; }

    public required string Name { get; init; }

    public required bool Tiled { get; init; }

    public required RunState State { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>Like <see cref="StructuredIons"/>, it is here for the lists and messages that read only the index.</summary>
    public double? UsableShare { get; init; }

    public int? StructuredIons { get; init; }

    /// <summary>The checks that have a firing alert.</summary>
    public IReadOnlyList<string> Firing { get; init; } = [];

    public long Spectra { get; init; }

    public long UnreadableSpectra { get; init; }

    /// <summary>The most spectra that the run has ever had: a smaller file may replace a tile, but a counter must not fall.</summary>
    public long CountedSpectra { get; init; }

    public long CountedUnreadableSpectra { get; init; }

    public int Tiles { get; init; }

    public string? Method { get; init; }

    public string? Matrix { get; init; }

    public Polarity Polarity { get; init; }

    public double? MzMin { get; init; }

    public double? MzMax { get; init; }

    public required DateTimeOffset StartedAt { get; init; }

    public required DateTimeOffset LastTileAt { get; init; }

    public required DateTimeOffset UpdatedAt { get; init; }
}

internal sealed record CheckRecord(string Check, CheckState State, string Detail, double? Value)
{
    public long? WorstSpectrum { get; init; }

    public Pixel? WorstPixel { get; init; }
}

internal sealed record IonRecord(double Mz, bool Matrix, double? MadStd11, double? SpatialChaos, double? MoranI, double? Quality = null)
{
    public bool FollowsRaster { get; init; }
}
