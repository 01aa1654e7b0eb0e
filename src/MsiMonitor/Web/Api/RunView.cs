using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Web.Api;

/// <summary>A run as the API lists it. The views are the API's promise, and let the stored format change without breaking it.</summary>
internal class RunView(RunSummary run, DataOrigin origin)
{
    public string Id => run.Id;

    public string Instrument => run.Instrument;

    public string Name => run.Name;

    public string Folder => run.Folder;

    public RunState State => run.State;

    public Verdict Verdict => run.Verdict;

    public double? UsableShare => run.UsableShare;

    public int? StructuredIons => run.StructuredIons;

    public IReadOnlyList<string> Firing => run.Firing;

    public long Spectra => run.Spectra;

    public long UnreadableSpectra => run.UnreadableSpectra;

    public int? Tiles => run.Tiled ? run.Tiles : null;

    public string? Method => run.Method;

    public string? Matrix => run.Matrix;

    public Polarity Polarity => run.Polarity;

    public DateTime StartedAt => run.StartedAt.UtcDateTime;

    public DateTime LastTileAt => run.LastTileAt.UtcDateTime;

    public DateTime UpdatedAt => run.UpdatedAt.UtcDateTime;

    public bool Simulated => origin.IsSimulated;
}

internal sealed class RunDetailView(RunRecord record, Responses responses, DataOrigin origin) : RunView(record.Run, origin)
{
    public IReadOnlyList<AlertView> Alerts { get; } =
        [.. record.Alerts.Select(alert => responses.View(ListedAlert.Of(record.Run, alert)))];

    public IReadOnlyList<CheckView> Checks { get; } =
    [
        .. record.Checks.Select(check =>
            new CheckView(check.Check, check.State, check.Detail, check.Value, check.WorstSpectrum, check.WorstPixel)),
    ];

    public IReadOnlyDictionary<string, double?> Measures { get; } = WithNulls(record.Measures);

    public IReadOnlyDictionary<string, double?> Overall { get; } = WithNulls(record.Overall);

    public IReadOnlyList<LinePoint> Curves { get; } = record.Curves;

    public Pixel? DeclaredRaster { get; } = record.DeclaredRaster;

    public IReadOnlyList<IonView> Ions { get; } =
    [
        .. record.Ions.Select(ion =>
            new IonView(ion.Mz, ion.Matrix, ion.FollowsRaster, ion.MadStd11, ion.SpatialChaos, ion.MoranI, ion.Quality)),
    ];

    public IReadOnlyList<string> Notes { get; } = record.Notes;

    private static Dictionary<string, double?> WithNulls(IReadOnlyDictionary<string, double> measured) => Measure.All.ToDictionary(
        measure => measure.Name, measure => measured.TryGetValue(measure.Name, out var value) ? value : (double?)null);
}

internal sealed record CheckView(string Check, CheckState State, string Detail, double? Value, long? WorstSpectrum, Pixel? WorstPixel);

internal sealed record IonView(
    double Mz, bool IsMatrix, bool FollowsRaster, double? MadStd11, double? SpatialChaos, double? MoranI, double? Quality);
