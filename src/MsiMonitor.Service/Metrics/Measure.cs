using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service.Metrics;

/// <summary>One of a run's figures, with the names under which it is promised to the outside.</summary>
/// <param name="Name">Its key in the record and in the API.</param>
/// <param name="Gauge">Its Prometheus name.</param>
internal sealed record Measure(string Name, string Gauge, string Help, Func<RunMeasures, double?> Read)
{
    public static IReadOnlyList<Measure> All { get; } =
    [
        new("usableShare", "msi_usable_tissue_ratio", "Share of the run's tissue pixels that no fault touched.", m => m.UsableShare),
        new("structuredIons", "msi_structured_ions", "Tracked ions that show structure within the tissue.", m => m.StructuredIons),
        new("medianTic", "msi_median_tic", "Median total ion current of a pixel.", m => m.MedianTic),
        new("peaksPerPixel", "msi_peaks_per_pixel", "Peaks in a pixel's spectrum.", m => m.PeaksPerPixel),
        new("emptyShare", "msi_empty_pixels_ratio", "Share of pixels without a peak.", m => m.EmptyShare),
        new("tissueShare", "msi_tissue_pixels_ratio", "Share of pixels on tissue.", m => m.TissueShare),
        new("massDriftPpm", "msi_mass_drift_ppm", "Shift of the reference peaks since the run began.", m => m.MassDriftPpm),
        new("massErrorPpm", "msi_mass_error_ppm", "Observed against calculated mass of known ions.", m => m.MassErrorPpm),
        new("resolvingPower", "msi_resolving_power", "m/z over the full width at half maximum.", m => m.ResolvingPower),
        new("matrixSampleRatio", "msi_matrix_sample_ratio", "Matrix ions' signal off the tissue over on it.", m => m.MatrixSampleRatio),
        new("cornerMatrixRatio", "msi_corner_matrix_ratio", "Matrix ions' signal in the corners over the rest.", m => m.CornerMatrixRatio),
        new("madStd11", "msi_mad_std11", "Median madSTD of the tracked tissue ions.", m => m.MadStd11),
        new("spatialChaos", "msi_spatial_chaos", "Median spatial chaos of the tracked tissue ions.", m => m.SpatialChaos),
        new("moranI", "msi_moran_i", "Median Moran's I of the tracked tissue ions.", m => m.MoranI),
        new("quality", "msi_quality", "Median quality, 0 to 100, of the tracked tissue ions.", m => m.Quality),
    ];

    /// <summary>Those that can be measured, by name.</summary>
    public static Dictionary<string, double> ByName(RunMeasures measures) => All
        .Select(measure => (measure.Name, Value: measure.Read(measures) ?? double.NaN))
        .Where(each => double.IsFinite(each.Value))
        .ToDictionary();
}
