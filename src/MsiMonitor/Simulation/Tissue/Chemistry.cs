using MsiMonitor.Simulation.Instruments;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>A run's molecules, and how many ions of each a laser spot is expected to yield.</summary>
internal sealed class Chemistry
{
    private const int TissueFields = 10;
    private const int CoatingField = TissueFields;
    private const double IonNoiseLogSd = 0.15;
    private const double Carbon13Spacing = 1.003355;

    // The first isotope peak of an organic ion, relative to the monoisotopic one: 1.1% for each carbon, which comes with about 18 Da.
    private const double IsotopeRatioPerDalton = 0.0006;

    private readonly Dice _dice;
    private readonly SmoothField[] _fields;
    private readonly (SmoothField Coarse, SmoothField Fine) _yield;
    private readonly Molecule[] _molecules;
    private readonly (double Mz, int Molecule, double Ratio)[] _peaks;

    public Chemistry(Scenario scenario, IReadOnlyList<double> compartmentSignals)
    {
        _dice = new Dice(scenario.Seed, stream: 3);
        var size = Math.Sqrt(scenario.Width * scenario.Height);
        var tissueFields = Enumerable.Range(0, TissueFields).Select(_ => new SmoothField(_dice, size * _dice.LogUniform(0.15, 1)));
        _fields = [.. tissueFields, new SmoothField(_dice, size)];
        _yield = (new SmoothField(_dice, size), new SmoothField(_dice, wavelength: 7, waves: 16));

        var isProtein = scenario.Instrument == InstrumentKind.LinearTof;
        var ionsPerPixel = _dice.LogUniform(10_000, 60_000) / (scenario.Tissue == TissueKind.Weak ? 20 : 1);
        var analytes = Analytes(isProtein, [.. compartmentSignals.Select(signal => signal * ionsPerPixel)]);
        _molecules = isProtein ? analytes : [.. analytes, .. MatrixIons(scenario, ionsPerPixel)];

        // A linear TOF does not resolve isotopes.
        var peaks = _molecules.Select((molecule, i) => (molecule.Mz, Molecule: i, Ratio: 1.0)).ToList();
        var isotopes = peaks.Where(_ => !isProtein)
            .Select(peak => (Mz: peak.Mz + Carbon13Spacing, peak.Molecule, Ratio: peak.Mz * IsotopeRatioPerDalton));
        _peaks = [.. peaks.Concat(isotopes).Where(peak => peak.Mz >= scenario.LowestMz).Order()];
        Mz = [.. _peaks.Select(peak => peak.Mz)];
    }

    /// <summary>The true m/z of every peak, ascending.</summary>
    public double[] Mz { get; }

    /// <summary>Fills <paramref name="ionCounts"/> with the expected count of each of <see cref="Mz"/>.</summary>
    public void Desorb(Site site, double gain, Span<double> ionCounts)
    {
        var (x, y) = site.Pixel;
        Span<double> fields = stackalloc double[_fields.Length];
        for (var i = 0; i < fields.Length; i++)
        {
            fields[i] = _fields[i].At(x, y);
        }

        // Thickness, salts and cell density change the yield of all ions together.
        gain *= Math.Exp(site.Coverage * ((0.15 * _yield.Coarse.At(x, y)) + (0.06 * _yield.Fine.At(x, y))));
        Span<double> amounts = stackalloc double[_molecules.Length];
        for (var i = 0; i < amounts.Length; i++)
        {
            amounts[i] = gain * _molecules[i].AmountAt(site, fields, IonNoiseLogSd * _dice.Normal());
        }

        for (var i = 0; i < _peaks.Length; i++)
        {
            ionCounts[i] = _peaks[i].Ratio * amounts[_peaks[i].Molecule];
        }
    }

    private Molecule[] Analytes(bool isProtein, double[] compartmentTotals)
    {
        Molecule[] analytes = [.. Enumerable.Range(0, 45 + _dice.Below(30)).Select(_ => Analyte(isProtein))];
        foreach (var (compartment, total) in compartmentTotals.Index())
        {
            var scale = total / analytes.Sum(analyte => analyte.OnTissue[compartment]);
            Array.ForEach(analytes, analyte => analyte.OnTissue[compartment] *= scale);
        }

        return analytes;
    }

    /// <summary>Most analytes are everywhere in differing amounts; a quarter mark one compartment.</summary>
    private Molecule Analyte(bool isProtein)
    {
        // Lipids and metabolites are rich in hydrogen, which puts them about 0.07% above their nominal mass.
        var nominal = Math.Round(_dice.Chance(0.7) ? _dice.Uniform(650, 920) : _dice.Uniform(120, 650));
        var mz = isProtein ? _dice.LogUniform(2_500, 18_000) : nominal * _dice.Uniform(1.0006, 1.0008);
        var abundance = _dice.LogNormal(1.2);
        int? marked = _dice.Chance(0.25) ? _dice.Below(Anatomy.Compartments) : null;
        var amounts = Enumerable.Range(0, Anatomy.Compartments)
            .Select(compartment => abundance * (marked is null ? _dice.LogNormal(0.6) : marked == compartment ? 3 : 0.05));
        return new Molecule(mz, [.. amounts], OnMatrix: 0, [PatternTerm(), PatternTerm()]);

        (int, double) PatternTerm() => (_dice.Below(TissueFields), 0.2 * _dice.Normal());
    }

    /// <summary>The listed ions and some weaker clusters that no list holds. Each compartment suppresses them in its own measure.</summary>
    private IEnumerable<Molecule> MatrixIons(Scenario scenario, double ionsPerPixel)
    {
        var listed = scenario.Matrix.Ions.Where(ion => ion.Polarity == scenario.Polarity).Select(ion => (ion.Mz, Weight: 200 / ion.Mz));
        var unlisted = Enumerable.Range(0, 8)
            .Select(_ => (Mz: Math.Round(_dice.Uniform(200, 800)) * _dice.Uniform(1, 1.0002), Weight: 0.04));
        var ions = listed.Concat(unlisted).Select(ion => (ion.Mz, Weight: ion.Weight * _dice.LogNormal(0.7))).ToList();
        var scale = ionsPerPixel * _dice.LogUniform(0.3, 1.5) / ions.Sum(ion => ion.Weight);
        var surviving = _dice.LogUniform(0.1, 0.5);
        double[] suppression = [.. Enumerable.Range(0, Anatomy.Compartments).Select(_ => surviving * _dice.LogNormal(0.3))];
        return ions.Select(ion => new Molecule(
            ion.Mz, [.. suppression.Select(share => share * scale * ion.Weight)], scale * ion.Weight, [(CoatingField, 0.1)]));
    }
}
