using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Texture;

namespace MsiMonitor.Checks.Detectors;

internal sealed class StructureLossOptions : CheckSettings
{
    /// <summary>Moran's I of the ions that had structure must fall to this share of what it was.</summary>
    [Range(0.01, 0.9)]
    public double Ratio { get; set; } = 0.25;

    /// <summary>An ion had structure if its Moran's I was at least this.</summary>
    [Range(0.02, 0.9)]
    public double MinMoranI { get; set; } = 0.15;

    /// <summary>By this factor neighbouring pixels must have come to differ more.</summary>
    [Range(0.0, 100.0)]
    public double Roughening { get; set; } = 1.15;
}

/// <summary>
/// Ion images that had structure turn to noise. A uniform part of an organ has no structure either, but there the contrast goes
/// and the pixel noise stays; with a fault the noise grows.
/// </summary>
internal sealed class StructureLossCheck(StructureLossOptions options) : Check(About, options)
{
    private const int MinIons = 2;

    /// <summary>An ion whose square roots have fallen below this share may look like noise only because it is weak here.</summary>
    private const double DimRatio = 0.5;

    /// <summary>Below this share it has gone, as at the section's end.</summary>
    private const double GoneRatio = 0.35;

    /// <summary>Even dim tissue keeps a trace of structure, which puts the ions' median more than this far above chance, in z.</summary>
    private const double Trace = 1;

    /// <summary>Noise leaves the ions that had structure no further above chance than this, in z. A rough part of an organ does.</summary>
    private const double Chance = 2;

    /// <summary>Below this share of its width the section is ending, and its edge is rough.</summary>
    private const double LeastWidth = 0.67;

    /// <summary>Past a straight end lies a background that is dimmer than this, and that much rougher by counting alone.</summary>
    private const double AsBright = 0.65, DimRoughening = 1.4;

    private static readonly CheckDefinition About = new(
        "structure-loss",
        Severity.Warning,
        "a slipping stage or spectra stored at wrong positions, wet matrix that has spread the analytes, or an unsteady laser.",
        "compare the recent lines with the optical image, and check the stage's position feedback.",
        "dropout",
        "saturation",
        "signal-loss",
        "stripes",
        "empty-pixels");

    private readonly List<StructureWindow> _windows = [];

    public override int RaiseAfter => 3;

    public override int ResolveAfter => 4;

    public override Reading OnLine(RunState run)
    {
        if (run.Structure.Current is not { } now)
        {
            return Reading.NotMeasurable(Remedies.TooLittleTissue);
        }

        // While the alert fires the windows from before it are kept.
        if (!IsActive)
        {
            _windows.RemoveAll(window => window.LastLine < now.LastLine - (2 * StructureHistory.WindowLines)
                || !run.Section.IsStillTissue(window.Probes));
            _windows.Add(now);
        }

        var readings = _windows.Where(then => then.LastLine <= now.LastLine - StructureHistory.WindowLines)
            .Select(then => Compare(then, now))
            .OfType<Reading>()
            .ToList();
        return readings.Find(reading => reading.Judgement == Judgement.Faulty)
            ?? readings.FirstOrDefault()
            ?? Reading.NotMeasurable("Too few ions had structure in earlier lines. Add some that do to checks.ions.");
    }

    private Reading? Compare(StructureWindow then, StructureWindow now)
    {
        var least = now.Ions.Values.Select(ion => ion.Moran.Z).Median() <= Trace ? GoneRatio : DimRatio;
        var ions = then.Ions.Select(ion => (Then: ion.Value, Now: now.Ions.GetValueOrDefault(ion.Key)))
            .Where(ion => ion.Then.Moran.I >= options.MinMoranI && ion.Now.Level >= least * ion.Then.Level)
            .ToArray();
        if (ions.Length < MinIons || now.Pixels < LeastWidth * then.Pixels)
        {
            return null;
        }

        var (before, after) = (ions.Select(ion => ion.Then.Moran.I).Median(), ions.Select(ion => ion.Now.Moran.I).Median());
        var roughening = ions.Select(ion => ion.Now.Roughness / ion.Then.Roughness).Median();
        var anyKeepsStructure = now.Ions.Values.Any(ion => ion.Moran.I >= options.MinMoranI);
        var isDimmer = ions.Select(ion => ion.Now.Level / ion.Then.Level).Median() < AsBright;
        var isNoise = after <= options.Ratio * before && roughening >= options.Roughening * (isDimmer ? DimRoughening : 1)
            && !anyKeepsStructure
            && ions.Select(ion => ion.Now.Moran.Z).Median() <= Chance;
        return new Reading(
            Reading.Judge(isNoise, isClear: anyKeepsStructure),
            $"Moran's I of {ions.Length} ions has gone from {before:0.00} to {after:0.00} in {now.LastLine - then.LastLine} lines, "
                + $"and neighbouring pixels differ {roughening:0.0} times as much.",
            after / before,
            Onset.At(now.Start))
        { Badness = -after / before, End = now.Start.Index };
    }
}
