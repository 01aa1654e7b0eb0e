namespace MsiMonitor.Simulation.Faults;

/// <summary>A fault that can be put into any run.</summary>
/// <param name="Check">The check that should name it.</param>
/// <param name="Create">Null for a fault that delays tiles and leaves the spectra alone.</param>
internal sealed record FaultKind(string Name, string Check, Func<FaultContext, Fault>? Create)
{
    public static FaultKind Dropout { get; } = new("dropout", "dropout", c => new LaserOffFault(c));

    public static FaultKind Stalled { get; } = new("stalled", "stalled", Create: null);

    public static IReadOnlyList<FaultKind> All { get; } =
    [
        Dropout,
        new("signal-step", "signal-loss", c => new GainFault(c, _ => c.Factor(0.2))),
        new("signal-fade", "signal-loss", c => new GainFault(c, now => c.Factor(0.1, now.Ramp))),
        new("alternating-stripes", "stripes", c => new StripesFault(c, line => line % 2 == 0 ? 0.5 : 1)),
        new("irregular-stripes", "stripes", c =>
            new StripesFault(c, line => line == 0 || c.Dice.Chance(0.35) ? c.Dice.Uniform(0.3, 0.6) : 1)),
        new("wandering-bands", "stripes", c => new StripesFault(c, new WanderingGain(c.Dice).At)),
        new("saturation", "saturation", c => new ClippingFault(c.Run.BasePeak * c.Factor(0.5))),
        new("hot-spots", "hot-spots", c => new GainFault(c, _ => c.Dice.Chance(0.03) ? c.Factor(c.Dice.LogUniform(10, 40)) : 1)),
        new("speckle", "hot-spots", c => new GainFault(c, _ => c.Factor(SpeckleGain(c.Dice)))) { IsFromStart = true },
        new("empty-pixels", "empty-pixels", c => new GainFault(c, _ => c.Dice.Chance(0.3 * c.Strength) ? 0 : 1)),
        new("mass-drift", "mass-drift", c => new MassShiftFault(c, creeps: true)) { MovesMasses = true },
        new("mass-offset", "mass-offset", c => new MassShiftFault(c, creeps: false)) { MovesMasses = true, IsFromStart = true },
        new("resolution-loss", "resolution-loss", c => new BroadeningFault(c, c.Factor(2.5))) { NeedsWidths = true },
        new("matrix-loss", "matrix-loss", c => new GainFault(c, _ => 1, now => c.Factor(0.1, now.Ramp))) { NeedsMatrix = true },
        new("matrix-dominance", "matrix-dominance", c => new GainFault(c, _ => c.Factor(0.1), _ => c.Factor(3))) { NeedsMatrix = true },
        new("structure-loss", "structure-loss", c => new ScrambleFault(c)),
        new("low-structure", "low-structure", c => new ScrambleFault(c)) { IsFromStart = true },
        new("unreadable", "unreadable", c => new DamageFault(c.Dice, 0.1 * c.Strength)),
        Stalled,
    ];

    /// <summary>Whether it is there from the first spectrum, which is what tells it from its sibling that sets in later.</summary>
    public bool IsFromStart { get; private init; }

    public bool MovesMasses { get; private init; }

    private bool NeedsWidths { get; init; }

    private bool NeedsMatrix { get; init; }

    /// <summary>By its name, or else the first fault of the check of that name. Null if there is none.</summary>
    public static FaultKind? Find(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? All.FirstOrDefault(kind => kind.Check.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Why the fault cannot be put into this run, as a lower-case phrase, or null if it can.</summary>
    public string? Obstacle(RunSurvey run) => this switch
    {
        { Create: not null } when run.BasePeak == 0 => "the run holds no signal",
        { NeedsWidths: true } when run.PeakWidth is null => "the run has neither profile spectra nor peak widths",
        { NeedsMatrix: true } when run.MatrixPeaks is null => "the run shows no ion of a known matrix",
        _ => null,
    };

    public override string ToString() => Name;

    /// <summary>As in a speckled MALDI run, where a tenth of the pixels lie below 0.45 medians and a tenth above 3.2.</summary>
    private static double SpeckleGain(Dice dice) => 0.35 + (0.65 * dice.LogNormal(1.2));
}
