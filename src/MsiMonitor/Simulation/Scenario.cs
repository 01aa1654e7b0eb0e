using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;
using static System.FormattableString;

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

    /// <summary>A tear right through each section, 1.5 to 5 pixels wide.</summary>
    public TearDirection Tear { get; init; }

    public StraightEnds StraightEnds { get; init; }

    /// <summary>The share of the lines, below 1, that pass before the sections' own margins. Only for a rectangle round them.</summary>
    public double LeadingMargin { get; init; }

    /// <summary>The log standard deviation of the signal from one section or spot to the next.</summary>
    public double SectionSpread { get; init; }

    public BackgroundKind Background { get; init; } = BackgroundKind.Matrix;

    public Raster Raster { get; init; }

    public TissueKind Tissue { get; init; } = TissueKind.Brain;

    public InstrumentKind Instrument { get; init; } = InstrumentKind.Orbitrap;

    public MaldiMatrix Matrix { get; init; } = MatrixLibrary.Find("DHB")!;

    /// <summary>If not, the header names no matrix and the spectra hold only matrix ions that no list has.</summary>
    public bool HasKnownMatrix { get; init; } = true;

    public bool HeaderNamesMatrix { get; init; } = true;

    public Polarity Polarity { get; init; } = Polarity.Positive;

    /// <summary>Where a centroid instrument's range begins. Most matrix ions lie below 400.</summary>
    public double LowestMz { get; init; } = 100;

    /// <summary>
    /// From 2 to thousands: the run records just so many ions, without isotopes or noise peaks, as a targeted method or an export does.
    /// Null for whole spectra of 45 to 74 analytes and the matrix.
    /// </summary>
    public int? Ions { get; init; }

    /// <summary>The log standard deviation of the gain that all ions of a pixel share: 0.15 is a fine spray, 0.8 coarse crystals.</summary>
    public double PixelNoise { get; init; } = 0.15;

    /// <summary>A healthy scenario of any kind, decided by the seed alone.</summary>
    public static Scenario Draw(int seed) => ScenarioDraw.Of(seed);

    public SimulatedRun Open() => new(this);

    public override string ToString()
    {
        string?[] traits =
        [
            Invariant($"seed {Seed}: {Width} x {Height} {Outline}"),
            $"{(IsTorn ? "torn " : "")}{Tissue}",
            Tear == TearDirection.None ? null : $"tear {Tear}",
            StraightEnds == StraightEnds.None ? null : $"straight end {StraightEnds}",
            LeadingMargin == 0 ? null : Invariant($"leading margin {LeadingMargin:0%}"),
            SectionSpread == 0 ? null : Invariant($"section spread {SectionSpread:0.00}"),
            $"{Background} background",
            Invariant($"noise {PixelNoise:0.00}, {Raster}, {Instrument}"),
            Ions is null ? "whole spectra" : Invariant($"{Ions} ions"),
            HasKnownMatrix ? $"{Matrix.Name}{(HeaderNamesMatrix ? "" : " (not in the header)")}" : "no known matrix",
            Instrument == InstrumentKind.LinearTof ? null : Invariant($"from m/z {LowestMz}"),
        ];
        return string.Join(", ", traits.OfType<string>());
    }
}
