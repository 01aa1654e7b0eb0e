using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Reports;

/// <summary>One run to report on.</summary>
/// <param name="Open">Opens it anew; it is read four times.</param>
/// <param name="Files">What it is read from, for the checksums.</param>
internal sealed record ReportInput(Func<SpectrumReader> Open, IReadOnlyList<string> Files)
{
    /// <summary>In place of the one in its files.</summary>
    public string? Name { get; init; }

    public Func<RunHeader, CheckOptions> Checks { get; init; } = _ => new();

    /// <summary>The user's regions, given the run's pixels.</summary>
    public Func<IReadOnlyList<Pixel>, RegionMap?> Regions { get; init; } = _ => null;

    /// <summary>What <see cref="Regions"/> applies to polygons, for the record.</summary>
    public Affine? Affine { get; init; }

    /// <summary>The corners that the user marked as bare matrix. Without them, the checks' background is taken.</summary>
    public CornerLegs[]? Corners { get; init; }

    /// <summary>The pauses that the monitor saw and the spectra do not show. Null if no monitor followed the run.</summary>
    public IReadOnlyList<Alert>? Stalls { get; init; }

    /// <summary>The symptoms of its trend alerts, which have no weight in the verdict.</summary>
    public IReadOnlyList<string> Trends { get; init; } = [];

    /// <summary>Reads the model of the method's reference sample, to test the run against.</summary>
    public Func<StoredModel>? Reference { get; init; }

    /// <summary>The instrument's control charts up to this run.</summary>
    public IReadOnlyList<ChartHistory> History { get; init; } = [];

    public RunHeader Named(RunHeader header) => header with { Name = Name ?? header.Name };
}

/// <summary>One metric over an instrument's runs, the last of which is the one reported on. A limit is null until there is one.</summary>
internal sealed record ChartHistory(
    string Metric, IReadOnlyList<double> Values, double? Center, double? Lower, double? Upper, bool IsViolation)
{
    /// <summary>The places in <see cref="Values"/> of the runs that another version measured, to which the limits do not apply.</summary>
    public IReadOnlyList<int> OtherMeasures { get; init; } = [];
}

/// <param name="Version">Of the software.</param>
internal sealed record ReportRequest(IReadOnlyList<ReportInput> Runs, string Version, DateTimeOffset CreatedAt)
{
    public int Seed { get; init; } = 1;
}
