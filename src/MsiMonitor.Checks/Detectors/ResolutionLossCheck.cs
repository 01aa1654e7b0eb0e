using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class ResolutionLossOptions : CheckSettings
{
    /// <summary>By this factor the reference peaks must widen.</summary>
    [Range(1.02, 100.0)]
    public double Factor { get; set; } = 1.3;
}

/// <summary>The reference peaks grow wider than they were at the start. Each is compared with itself, since width depends on m/z.</summary>
internal sealed class ResolutionLossCheck(ResolutionLossOptions options) : Check(About, options)
{
    private static readonly CheckDefinition About = new(
        "resolution-loss",
        Severity.Warning,
        "a charging or uneven sample, too much laser energy, a worsening vacuum, or dirty ion optics.",
        "check the vacuum and the slide's contact with its holder, and lower the laser energy.",
        "dropout",
        "saturation");

    public override int RaiseAfter => 3;

    public override int ResolveAfter => 5;

    public override Reading OnLine(RunState run)
    {
        if (MassState.MedianOfRecent(run, mass => mass.Widening) is not { } widening)
        {
            return Reading.NotMeasurable(run.Catalogue.Ions.Count > 0 && run.Catalogue.Ions.All(ion => double.IsNaN(ion.Width))
                ? "The spectra are centroids without peak widths. Store profiles or widths to have the resolution followed."
                : MassState.TooFewPeaks);
        }

        return new Reading(
            Reading.Judge(widening >= options.Factor, isClear: widening < Math.Sqrt(options.Factor)),
            $"The reference peaks are {widening:0.00} times as wide as at the start (limit {options.Factor:0.00}), "
                + $"at a resolving power of {MassState.MedianOfRecent(run, mass => mass.ResolvingPower):N0}.",
            widening,
            Onset.At(run.Lines.Current[0]));
    }
}
