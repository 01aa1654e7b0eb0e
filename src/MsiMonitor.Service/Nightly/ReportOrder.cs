using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports;
using MsiMonitor.Reports.Output;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Nightly;

/// <summary>order.json: all that a job needs, so that it opens neither the data folder nor the configuration.</summary>
internal sealed record ReportOrder(string Title, IReadOnlyList<OrderedRun> Runs)
{
    public int FormatVersion { get; init; } = DataFolder.FormatVersion;

    /// <summary>This is the job's own process.</summary>
    /// <exception cref="UnusableInputException">A run cannot be read, or the report cannot be written.</exception>
    public static void Execute(JobFolder folder, TimeProvider time, CancellationToken cancellation)
    {
        var order = DurableFile.ReadJson<ReportOrder>(folder.Order);
        var request = new ReportRequest([.. order.Runs.Select(run => run.ToInput(folder))], Release.Version, time.GetUtcNow());
        var report = order.Runs.Count > 1
            ? ReportBuilder.BuildJoint(request, order.Title, cancellation)
            : ReportBuilder.Build(request, progress: null, cancellation);
        ReportFiles.Write(folder.Output, report, JsonConventions.Options);
    }
}

/// <param name="OnlyTilesOf">Set where the folder may hold other runs' tiles too.</param>
internal sealed record OrderedRun(string Name, string Path, string TilePattern, string? OnlyTilesOf, CheckOptions Checks)
{
    public CornerLegs[]? Corners { get; init; }

    /// <summary>Whether its method names a reference model. The folder lacks it if it could not be read.</summary>
    public bool HasReference { get; init; }

    public IReadOnlyList<Alert> Stalls { get; init; } = [];

    public IReadOnlyList<string> Trends { get; init; } = [];

    public IReadOnlyList<ChartHistory> History { get; init; } = [];

    public ReportInput ToInput(JobFolder folder)
    {
        var all = Spectra.TilePattern.TryParse(TilePattern, out var parsed, out var problem)
            ? parsed
            : throw new UnusableInputException(folder.Order, problem);
        var tiles = OnlyTilesOf is null ? all : all.Only(OnlyTilesOf);
        string[] extras = [.. new[] { folder.Regions, folder.Reference, StoredModel.CompanionOf(folder.Reference) }.Where(File.Exists)];
        return new ReportInput(() => RunFiles.Open(Path, tiles), [.. RunFiles.PartsOf(Path, tiles), .. extras])
        {
            Name = Name,
            Checks = _ => Checks,
            Regions = pixels => extras.Contains(folder.Regions) ? RegionMap.Read(folder.Regions, pixels, affine: null) : null,
            Reference = !HasReference ? null : () => extras.Contains(folder.Reference)
                ? StoredModel.Read(folder.Reference)
                : throw new NotComputableException("the method's reference_model cannot be read; msi-monitor doctor says why."),
            Corners = Corners,
            Stalls = Stalls,
            Trends = Trends,
            History = History,
        };
    }
}
