using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class MassDriftOptions : CheckSettings
{
    /// <summary>The largest shift since the start of the run. Unset, it is 10 ppm, or half the tolerance if that is more.</summary>
    [Range(0.1, 20_000.0)]
    public double? LimitPpm { get; set; }
}

/// <summary>The learned reference peaks move together, away from where they lay at the start. It needs no known ion.</summary>
internal sealed class MassDriftCheck(MassDriftOptions options) : Check(About, options)
{
    private static readonly CheckDefinition About = new(
        "mass-drift",
        Severity.Warning,
        "a changing temperature of the room or the flight tube, a tilted or charging slide, or unsteady voltages.",
        "check the room's temperature and switch on lock-mass correction; recalibrate the data before annotating it.",
        "dropout");

    private Onset? _departure;

    public override int RaiseAfter => 3;

    public override int ResolveAfter => 5;

    public override Reading OnLine(RunState run)
    {
        var mass = MassState.Of(run);
        if (mass.DriftPpm is not { } drift)
        {
            return Reading.NotMeasurable(mass.Obstacle);
        }

        var limit = options.LimitPpm ?? MassState.DefaultLimitPpm(run.Catalogue);
        _departure = Math.Abs(drift) < limit / 3 ? null : _departure ?? Onset.At(run.Lines.Current[0]);
        return new Reading(
            Reading.Judge(Math.Abs(drift) >= limit, isClear: Math.Abs(drift) < limit / 2),
            $"The reference peaks have moved by {drift:+0.0;-0.0;0.0} ppm since the start of the run (limit {limit:0.#} ppm).",
            drift,
            _departure ?? default);
    }
}
