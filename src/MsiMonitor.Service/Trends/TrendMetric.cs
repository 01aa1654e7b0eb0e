using MsiMonitor.Analysis.ControlCharts;

namespace MsiMonitor.Service.Trends;

/// <summary>How one of a run's figures is charted, and what to say when it moves.</summary>
/// <param name="LeastSd">The least scatter that is believed: in the metric's unit or, on a logarithmic scale, as a share.</param>
internal sealed record TrendMetric(string Name, string Label, Sides Sides, double LeastSd, string Causes, string Action)
{
    public const string PixelRate = "pixelsPerSecond", ReferenceMisfit = "referenceChi2PerDf";
    public const string UsableShare = "usableShare", StructuredIons = "structuredIons";

    private const string Source = "a dirty source, an ageing laser or detector, or a change in sample preparation.";
    private const string Clean = "run a standard; if it is affected too, clean the source and check the laser energy.";
    private const string Images = "coarser matrix crystals, delocalised analytes, a laser out of focus, or weaker signal.";
    private const string Inspect = "compare the ion images with an earlier run's, then check the sprayer and the laser focus.";

    public static IReadOnlyList<TrendMetric> Known { get; } =
    [
        new("medianTic", "Median TIC", Sides.Both, 0.02, Source, Clean) { IsLogarithmic = true, IsOfTissue = true },
        new("peaksPerPixel", "Peaks per pixel", Sides.Both, 0.02, Source, Clean) { IsLogarithmic = true, IsOfTissue = true },
        new("emptyShare", "Share of empty pixels", Sides.Upper, 0.005, "laser misfires, or gaps in the matrix layer.",
            "look where the empty pixels lie, and check the laser and the sprayer."),
        new("massErrorPpm", "Mass error (ppm)", Sides.Both, 0.2, "an old calibration, or a change in room temperature.",
            "recalibrate the instrument."),
        new("resolvingPower", "Resolving power", Sides.Lower, 0.01, "dirty ion optics, poorer vacuum, or too much laser energy.",
            "check the vacuum and tune the instrument.") { IsLogarithmic = true, IsOfTissue = true },
        new("matrixSampleRatio", "Matrix / sample", Sides.Both, 0.02, "a change in the matrix, its solvent or the sprayer.",
            "check the matrix batch and the sprayer's nozzle and flow.") { IsLogarithmic = true, IsOfTissue = true },
        new("madStd11", "madSTD", Sides.Lower, 0.001, Images, Inspect) { IsOfTissue = true },
        new("spatialChaos", "Spatial chaos", Sides.Upper, 0.002, Images, Inspect) { IsOfTissue = true },
        new("moranI", "Moran's I", Sides.Lower, 0.01, Images, Inspect) { IsOfTissue = true },
        new("quality", "Image quality", Sides.Lower, 1, Images, Inspect) { IsOfTissue = true },
        new(UsableShare, "Usable share of the tissue", Sides.Lower, 0.02, "faults during the runs.", "read the runs' own alerts.")
            { IsOfTissue = true },
        new(StructuredIons, "Ions with structure", Sides.Lower, 1, Images, Inspect) { IsOfTissue = true },
        new(ReferenceMisfit, "Misfit to the reference (χ²/df)", Sides.Upper, 0.02, "contamination, other adducts, or a spoilt QC sample.",
            "open the run's report, and see which pixels the reference model does not explain.") { IsLogarithmic = true },
        new(PixelRate, "Pixels per second", Sides.Lower, 0.02, "a changed method, a slow stage, or a full disk.",
            "check the method and the acquisition computer.") { IsLogarithmic = true },
    ];

    public bool IsLogarithmic { get; private init; }

    /// <summary>It is taken over the pixels found to be tissue, so only runs of one version of the measures can be compared.</summary>
    public bool IsOfTissue { get; private init; }

    /// <summary>For a reading of unknown unit, <see cref="LeastSd"/> is a share of its size.</summary>
    private bool IsRelative { get; init; }

    /// <summary>Any other name is taken for an instrument's reading, and is charted on both sides.</summary>
    public static TrendMetric Named(string name) => Known.FirstOrDefault(metric => metric.Name == name)
        ?? new(name, name, Sides.Both, 0.01, "a changed setting, or a part of the instrument that is wearing.",
            "compare the method and the instrument's status page with an earlier run's.")
        { IsRelative = true };

    /// <summary>The known ones among the names in their usual order, then the rest by name.</summary>
    public static IEnumerable<TrendMetric> InOrder(IReadOnlySet<string> names) =>
        Known.Select(metric => metric.Name).Where(names.Contains).Union(names.Order(StringComparer.Ordinal)).Select(Named);

    public Baseline BaselineOf(double[] guide) =>
        Baseline.Of(guide, IsRelative ? Math.Max(LeastSd * Math.Abs(guide.Average()), 1e-12) : LeastSd, IsLogarithmic);
}
