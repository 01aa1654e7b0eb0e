using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation;

/// <summary>A healthy simulated run. Equal scenarios give equal spectra. The defaults are a brain section on a rectangle of DHB.</summary>
internal sealed record Scenario
{
    public string Name { get; init; } = "simulated";

    public int Seed { get; init; } = 1;

    /// <summary>Of the box round all sections, in pixels.</summary>
    public int Width { get; init; } = 100;

    public int Height { get; init; } = 80;

    public Outline Outline { get; init; } = Outline.SectionOnMatrix;

    /// <summary>Whether each section has a few holes and a tear.</summary>
    public bool IsTorn { get; init; }

    public Raster Raster { get; init; }

    public TissueKind Tissue { get; init; } = TissueKind.Brain;

    public InstrumentKind Instrument { get; init; } = InstrumentKind.Orbitrap;

    public MaldiMatrix Matrix { get; init; } = MatrixLibrary.Find("DHB")!;

    public bool HeaderNamesMatrix { get; init; } = true;

    public Polarity Polarity { get; init; } = Polarity.Positive;

    /// <summary>Where a centroid instrument's range begins. Most matrix ions lie below 400.</summary>
    public double LowestMz { get; init; } = 100;

    /// <summary>The log standard deviation of the gain that all ions of a pixel share: 0.15 is a fine spray, 0.8 coarse crystals.</summary>
    public double PixelNoise { get; init; } = 0.15;

    /// <summary>A scenario of any outline, raster, size, tissue and instrument, decided by the seed alone.</summary>
    public static Scenario Draw(int seed)
    {
        var dice = new Dice(seed, stream: 0);
        var instrument = dice.Chance(0.2) ? InstrumentKind.LinearTof : dice.Chance(0.5) ? InstrumentKind.Orbitrap : InstrumentKind.QTof;
        var (matrix, polarity) = instrument == InstrumentKind.LinearTof ? ("sinapinic acid", Polarity.Positive) : dice.Pick(
        [
            ("DHB", Polarity.Positive), ("DHB", Polarity.Positive), ("DHB", Polarity.Positive), ("CHCA", Polarity.Positive),
            ("DHAP", Polarity.Positive), ("DAN", Polarity.Negative), ("9-AA", Polarity.Negative), ("NEDC", Polarity.Negative),
            ("norharmane", Polarity.Negative),
        ]);
        var outline = dice.Pick(Enum.GetValues<Outline>());
        return new Scenario
        {
            Name = FormattableString.Invariant($"simulated-{seed}"),
            Seed = seed,
            Width = (int)dice.LogUniform(45, 130) * (outline == Outline.SectionsSideBySide ? 2 : 1),
            Height = (int)dice.LogUniform(45, 110) * (outline == Outline.SectionsStacked ? 2 : 1),
            Outline = outline,
            IsTorn = dice.Chance(0.4),
            Raster = new Raster(dice.Chance(0.5), dice.Chance(0.5), dice.Chance(0.5), dice.Chance(0.5)),
            Tissue = dice.Pick(Enum.GetValues<TissueKind>()),
            Instrument = instrument,
            Matrix = MatrixLibrary.Find(matrix)!,
            HeaderNamesMatrix = dice.Chance(0.7),
            Polarity = polarity,
            LowestMz = dice.Chance(0.2) ? 400 : 100,
            PixelNoise = dice.LogUniform(0.15, 0.8),
        };
    }

    public SimulatedRun Open() => new(this);

    public override string ToString() => FormattableString.Invariant(
        $"seed {Seed}: {Width} x {Height} {Outline}, {(IsTorn ? "torn " : "")}{Tissue}, noise {PixelNoise:0.00}, {Raster}, {Instrument}, ")
        + $"{Matrix.Name}{(HeaderNamesMatrix ? "" : " (not in the header)")}"
        + (Instrument == InstrumentKind.LinearTof ? "" : FormattableString.Invariant($", from m/z {LowestMz}"));
}
