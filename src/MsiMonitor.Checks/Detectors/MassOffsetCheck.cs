using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class MassOffsetOptions : CheckSettings
{
    /// <summary>The largest error of the known ions. Unset, it is 10 ppm, or half the tolerance if that is more.</summary>
    [Range(0.1, 20_000.0)]
    public double? LimitPpm { get; set; }
}

/// <summary>The matrix ions or lock masses are not where their formulas put them.</summary>
internal sealed class MassOffsetCheck(MassOffsetOptions options) : Check(About, options)
{
    private const string NoKnownIon =
        "No listed matrix ion or lock mass was found. Set checks.matrix, or checks.lock_masses to known ions.";

    private static readonly CheckDefinition About = new(
        "mass-offset",
        Severity.Warning,
        "an old or wrong calibration, or one made at another height than the slide's.",
        "recalibrate on the slide before going on, or correct the masses afterwards against the known ions.",
        "dropout",
        "mass-drift");

    public override int RaiseAfter => 3;

    public override int ResolveAfter => 5;

    public override Reading OnLine(RunState run)
    {
        var mass = MassState.Of(run);
        if (mass is not { DriftPpm: { } drift, ErrorPpm: { } error })
        {
            return Reading.NotMeasurable(mass.DriftPpm is null ? mass.Obstacle : NoKnownIon);
        }

        // An error that is mostly drift is that check's to report, even if it reaches this limit first.
        var limit = options.LimitPpm ?? MassState.DefaultLimitPpm(run.Catalogue);
        var wasOffAtStart = Math.Abs(error - drift) >= limit;
        var isFaulty = Math.Abs(error) >= limit && (wasOffAtStart || Math.Abs(drift) < Math.Abs(error) / 2 || Math.Abs(error) >= 2 * limit);
        return new Reading(
            Reading.Judge(isFaulty, isClear: Math.Abs(error) < limit / 2),
            $"{run.Catalogue.Ions.Count(ion => ion.CalculatedMz is not null)} known ions lie {error:+0.0;-0.0;0.0} ppm "
                + $"from their calculated m/z (limit {limit:0.#} ppm){(wasOffAtStart ? ", and were off from the start" : "")}.",
            error,
            wasOffAtStart ? new Onset(0, null) : Onset.At(run.Lines.Current[0]));
    }
}
