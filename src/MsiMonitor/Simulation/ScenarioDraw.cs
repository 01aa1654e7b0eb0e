using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation;

/// <summary>How often each trait of a healthy run is drawn, and which go together.</summary>
internal static class ScenarioDraw
{
    // Most real runs are a rectangle round one section.
    private static readonly Outline[] Outlines = [.. Enum.GetValues<Outline>(), .. Enumerable.Repeat(Outline.SectionOnMatrix, 4)];
    private static readonly TissueKind[] Tissues = [.. Enum.GetValues<TissueKind>().Where(kind => kind != TissueKind.Grain)];

    private static readonly (string Matrix, Polarity Polarity)[] Preparations =
    [
        ("DHB", Polarity.Positive), ("DHB", Polarity.Positive), ("DHB", Polarity.Positive), ("CHCA", Polarity.Positive),
        ("DHAP", Polarity.Positive), ("DAN", Polarity.Negative), ("9-AA", Polarity.Negative), ("NEDC", Polarity.Negative),
        ("norharmane", Polarity.Negative),
    ];

    public static Scenario Of(int seed)
    {
        var dice = new Dice(seed, stream: 0);
        var scenario = new Scenario { Name = FormattableString.Invariant($"simulated-{seed}"), Seed = seed };
        return WithSections(WithMethod(scenario, dice), dice);
    }

    private static Scenario WithMethod(Scenario scenario, Dice dice)
    {
        var instrument = dice.Chance(0.2) ? InstrumentKind.LinearTof : dice.Chance(0.5) ? InstrumentKind.Orbitrap : InstrumentKind.QTof;
        var isProtein = instrument == InstrumentKind.LinearTof;
        var (matrix, polarity) = isProtein ? ("sinapinic acid", Polarity.Positive) : dice.Pick(Preparations);
        return scenario with
        {
            Instrument = instrument,
            Matrix = MatrixLibrary.Find(matrix)!,
            HasKnownMatrix = dice.Chance(0.6),
            HeaderNamesMatrix = dice.Chance(0.7),
            Polarity = polarity,
            LowestMz = dice.Chance(0.2) ? 400 : 100,
            Ions = !isProtein && dice.Chance(0.5) ? (int)dice.LogUniform(2, 60) : null,
            Raster = new Raster(dice.Chance(0.5), dice.Chance(0.5), dice.Chance(0.5), dice.Chance(0.5)),
        };
    }

    private static Scenario WithSections(Scenario scenario, Dice dice)
    {
        // A grain's endosperm is dimmer than any background, so nothing could tell the two apart.
        var isGrain = dice.Chance(0.05);
        var outline = isGrain ? Outline.SectionAlone : dice.Pick(Outlines);
        var (wider, taller) = outline switch
        {
            Outline.SectionsSideBySide => (2, 1),
            Outline.SectionsStacked => (1, 2),
            Outline.SectionsInOneRectangle => dice.Pick([(2, 1), (1, 2), (1.5, 1.5)]),
            _ => outline.IsSpots() ? (1.3, 1.3) : (1, 1),
        };
        var isCut = !isGrain && !outline.IsSpots();
        return scenario with
        {
            Width = (int)(dice.LogUniform(45, 130) * wider),
            Height = (int)(dice.LogUniform(45, 110) * taller),
            Outline = outline,
            Tissue = isGrain ? TissueKind.Grain : dice.Pick(Tissues),
            Background = isGrain ? BackgroundKind.Matrix : dice.Pick(Enum.GetValues<BackgroundKind>()),
            IsTorn = dice.Chance(0.3),
            Tear = isCut && dice.Chance(0.3) ? dice.Pick([TearDirection.Along, TearDirection.Across]) : TearDirection.None,
            StraightEnds = isCut && dice.Chance(0.3)
                ? dice.Pick([StraightEnds.First, StraightEnds.Last, StraightEnds.Both])
                : StraightEnds.None,
            LeadingMargin = outline.HasMargins() && dice.Chance(0.3) ? dice.Uniform(0.15, 0.4) : 0,
            SectionSpread = outline.IsSeveral() ? dice.Uniform(0.1, 0.35) : 0,

            // Rougher than this, tissue of ordinary contrast is what the fault speckle stands for.
            PixelNoise = isGrain ? dice.Uniform(0.6, 1.15) : dice.LogUniform(0.12, 0.45),
        };
    }
}
