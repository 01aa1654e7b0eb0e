using MsiMonitor.Simulation.Instruments;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>A run's molecules, and how many ions of each a laser spot is expected to yield.</summary>
internal sealed class Chemistry
{
    private const int TissueFields = 10;
    private const int CoatingField = TissueFields;
    private const int UnlistedMatrixIons = 8;
    private const double IonNoiseLogSd = 0.15;
    private const double Carbon13Spacing = 1.003355;

    // The first isotope peak of an organic ion, relative to the monoisotopic one: 1.1% for each carbon, which comes with about 18 Da.
    private const double IsotopeRatioPerDalton = 0.0006;

    private readonly Dice _dice;
    private readonly SmoothField[] _fields;
    private readonly (SmoothField Coarse, SmoothField Fine) _yield;
    private readonly Molecule[] _molecules;
    private readonly (double Mz, int Molecule, double Ratio)[] _peaks;
    private readonly double[] _amounts;

    public Chemistry(Scenario scenario, Slide slide, Background background)
    {
        _dice = new Dice(scenario.Seed, stream: 3);
        var size = Math.Sqrt(scenario.Width * scenario.Height);
        var tissueFields = Enumerable.Range(0, TissueFields).Select(_ => new SmoothField(_dice, size * _dice.LogUniform(0.15, 1)));
        _fields = [.. tissueFields, new SmoothField(_dice, size)];
        _yield = (new SmoothField(_dice, size), new SmoothField(_dice, wavelength: 7, waves: 16));

        var isProtein = scenario.Instrument == InstrumentKind.LinearTof;
        var ionsPerPixel = _dice.LogUniform(10_000, 60_000) / (scenario.Tissue == TissueKind.Weak ? 20 : 1);

        // A run shows thousands of peaks only if it counts enough ions to lift them over the threshold.
        ionsPerPixel *= Math.Max(1, (scenario.Ions ?? 0) / 100.0);
        double[] totals = [.. slide.CompartmentSignals.Select(signal => signal * ionsPerPixel)];
        var molecules = scenario.Ions is { } count ? Selected(scenario, count, totals, ionsPerPixel) :
        [
            .. Analytes(45 + _dice.Below(30), isProtein, lowestMz: 0, totals), .. isProtein ? [] : MatrixIons(scenario, ionsPerPixel),
        ];
        _molecules = background.Compose(molecules, slide.MeanShares, scenario.LowestMz);
        _amounts = new double[_molecules.Length];

        // A linear TOF does not resolve isotopes, and a selection of ions leaves them out.
        var peaks = _molecules.Select((molecule, i) => (molecule.Mz, Molecule: i, Ratio: 1.0)).ToList();
        var isotopes = peaks.Where(_ => !isProtein && scenario.Ions is null)
            .Select(peak => (Mz: peak.Mz + Carbon13Spacing, peak.Molecule, Ratio: peak.Mz * IsotopeRatioPerDalton));
        _peaks = [.. peaks.Concat(isotopes).Where(peak => peak.Mz >= scenario.LowestMz).Order()];
        Mz = [.. _peaks.Select(peak => peak.Mz)];
    }

    /// <summary>The true m/z of every peak, ascending.</summary>
    public double[] Mz { get; }

    /// <summary>Fills <paramref name="ionCounts"/> with the expected count of each of <see cref="Mz"/>.</summary>
    /// <param name="fromTissue">The share of the ions that has the tissue's composition; the rest has the background's.</param>
    public void Desorb(Site site, double gain, double fromTissue, Span<double> ionCounts)
    {
        var (x, y) = site.Pixel;
        Span<double> fields = stackalloc double[_fields.Length];
        for (var i = 0; i < fields.Length; i++)
        {
            fields[i] = _fields[i].At(x, y);
        }

        // Thickness, salts and cell density change the yield of all ions together.
        gain *= Math.Exp(site.Coverage * ((0.15 * _yield.Coarse.At(x, y)) + (0.06 * _yield.Fine.At(x, y))));
        for (var i = 0; i < _amounts.Length; i++)
        {
            _amounts[i] = gain * _molecules[i].AmountAt(site, fromTissue, fields, IonNoiseLogSd * _dice.Normal());
        }

        for (var i = 0; i < _peaks.Length; i++)
        {
            ionCounts[i] = _peaks[i].Ratio * _amounts[_peaks[i].Molecule];
        }
    }

    /// <summary>So many molecules in range. Up to a third are the matrix's, and at least one where it is the background.</summary>
    private Molecule[] Selected(Scenario scenario, int count, double[] compartmentTotals, double ionsPerPixel)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2);
        var isProtein = scenario.Instrument == InstrumentKind.LinearTof;
        var wanted = isProtein ? 0 : Math.Max(count / 3, scenario.Background == BackgroundKind.Matrix ? 1 : 0);
        Molecule[] matrix = [.. MatrixIons(scenario, ionsPerPixel)
            .Where(ion => ion.Mz >= scenario.LowestMz).OrderByDescending(ion => ion.OnBackground).Take(wanted)];
        return [.. Analytes(count - matrix.Length, isProtein, scenario.LowestMz, compartmentTotals), .. matrix];
    }

    private Molecule[] Analytes(int count, bool isProtein, double lowestMz, double[] compartmentTotals)
    {
        Molecule[] analytes = [.. Enumerable.Range(0, count).Select(_ => Analyte(isProtein, lowestMz))];
        foreach (var (compartment, total) in compartmentTotals.Index())
        {
            var scale = total / analytes.Sum(analyte => analyte.OnTissue[compartment]);
            Array.ForEach(analytes, analyte => analyte.OnTissue[compartment] *= scale);
        }

        return analytes;
    }

    /// <summary>Most analytes are everywhere in differing amounts; a quarter mark one compartment.</summary>
    private Molecule Analyte(bool isProtein, double lowestMz)
    {
        // Lipids and metabolites are rich in hydrogen, which puts them about 0.07% above their nominal mass.
        var nominal = Math.Round(_dice.Chance(0.7) ? From(650, 920) : From(120, 650));
        var mz = isProtein ? _dice.LogUniform(2_500, 18_000) : nominal * _dice.Uniform(1.0006, 1.0008);
        var abundance = _dice.LogNormal(1.2);
        int? marked = _dice.Chance(0.25) ? _dice.Below(Anatomy.Compartments) : null;
        var amounts = Enumerable.Range(0, Anatomy.Compartments)
            .Select(compartment => abundance * (marked is null ? _dice.LogNormal(0.6) : marked == compartment ? 3 : 0.05));
        return new Molecule(mz, [.. amounts], OnBackground: 0, [PatternTerm(), PatternTerm()]);

        double From(double min, double max) => _dice.Uniform(Math.Max(min, lowestMz), Math.Max(max, lowestMz));

        (int, double) PatternTerm() => (_dice.Below(TissueFields), 0.2 * _dice.Normal());
    }

    /// <summary>The listed ions and some weaker clusters that no list holds. Each compartment suppresses them in its own measure.</summary>
    private IEnumerable<Molecule> MatrixIons(Scenario scenario, double ionsPerPixel)
    {
        var listed = scenario.Matrix.Ions.Where(ion => ion.Polarity == scenario.Polarity).Select(ion => (ion.Mz, Weight: 200 / ion.Mz))
            .Where(_ => scenario.HasKnownMatrix);
        var unlisted = Enumerable.Range(0, UnlistedMatrixIons)
            .Select(_ => (Mz: Math.Round(_dice.Uniform(200, 800)) * _dice.Uniform(1, 1.0002), Weight: 0.04));
        var ions = listed.Concat(unlisted).Select(ion => (ion.Mz, Weight: ion.Weight * _dice.LogNormal(0.7))).ToList();
        var scale = ionsPerPixel * _dice.LogUniform(0.3, 1.5) / ions.Sum(ion => ion.Weight);
        var surviving = _dice.LogUniform(0.1, 0.5);
        double[] suppression = [.. Enumerable.Range(0, Anatomy.Compartments).Select(_ => surviving * _dice.LogNormal(0.3))];
        return ions.Select(ion => new Molecule(
            ion.Mz, [.. suppression.Select(share => share * scale * ion.Weight)], scale * ion.Weight, [(CoatingField, 0.1)]));
    }
}
