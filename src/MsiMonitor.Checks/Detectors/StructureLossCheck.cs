using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Signal;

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

    /// <summary>An ion whose square roots have fallen below this share has gone, as at the section's end, and is only noise for that reason.</summary>
    private const double GoneRatio = 0.5;

    private static readonly CheckDefinition About = new(
        "structure-loss",
        Severity.Warning,
        "a slipping stage or spectra stored at wrong positions, wet matrix that has spread the analytes, or an unsteady laser.",
        "compare the recent lines with the optical image, and check the stage's position feedback.",
        "dropout",
        "saturation",
        "signal-loss",
        "stripes",
        "matrix-dominance");

    private readonly List<StructureWindow> _windows = [];

    public override int RaiseAfter => 3;

    public override int ResolveAfter => 4;

    public override Reading OnLine(RunState run)
    {
        if (run.Structure.Current is not { } now)
        {
            return Reading.NotMeasurable("The last lines hold too little tissue side by side.");
        }

        // While the alert fires the windows from before it are kept. Otherwise the one compared with ends well before this one starts.
        if (!IsFiring)
        {
            _windows.RemoveAll(window => window.LastLine < now.LastLine - (2 * StructureHistory.WindowLines));
            _windows.Add(now);
        }

        var then = _windows[0];
        var ions = then.Ions.Where(ion => ion.Value.Moran.I >= options.MinMoranI && now.Ions.GetValueOrDefault(ion.Key).Level >= GoneRatio * ion.Value.Level)
            .Select(ion => (Then: ion.Value, Now: now.Ions[ion.Key]))
            .ToArray();
        if (then.LastLine > now.LastLine - StructureHistory.WindowLines || ions.Length < MinIons)
        {
            return Reading.NotMeasurable("Too few of the present ions had structure in earlier lines.");
        }

        var (before, after) = (ions.Select(ion => ion.Then.Moran.I).Median(), ions.Select(ion => ion.Now.Moran.I).Median());
        var roughening = ions.Select(ion => ion.Now.Roughness / ion.Then.Roughness).Median();
        var anyKeepsStructure = now.Ions.Values.Any(ion => ion.Moran.I >= options.MinMoranI);
        return new Reading(
            Reading.Judge(after <= options.Ratio * before && roughening >= options.Roughening && !anyKeepsStructure, isClear: anyKeepsStructure),
            $"Moran's I of {ions.Length} ions is {after:0.00}, against {before:0.00} {now.LastLine - then.LastLine} lines earlier, "
                + $"and neighbouring pixels differ {roughening:0.0} times as much.",
            after / before,
            Onset.At(now.Start));
    }
}
