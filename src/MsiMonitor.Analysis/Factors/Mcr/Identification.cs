using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Factors.Mcr;

/// <summary>An ion that a peak might be.</summary>
internal sealed record KnownIon(string Name, string Adduct, double Mz);

/// <summary>A match by mass alone, and so no more than tentative.</summary>
internal sealed record Candidate(string Name, string Adduct, double ErrorPpm);

/// <param name="Height">As a share of the component's highest peak.</param>
/// <param name="Candidates">Closest first.</param>
internal sealed record MainPeak(double Mz, double Height, IReadOnlyList<Candidate> Candidates);

/// <summary>Names a component's main peaks, tentatively, from matrix ions and a user's compounds.</summary>
internal static class Identification
{
    private const int MainPeaks = 10;
    private const int MaxCandidates = 5;

    // What each adduct adds to the neutral mass, electron included.
    private static readonly (string Label, double Mass, Polarity Polarity)[] Adducts =
    [
        ("[M+H]+", 1.007276, Polarity.Positive),
        ("[M+Na]+", 22.989221, Polarity.Positive),
        ("[M+K]+", 38.963158, Polarity.Positive),
        ("[M+H-H2O]+", -17.003288, Polarity.Positive),
        ("[M-H]-", -1.007276, Polarity.Negative),
        ("[M+Cl]-", 34.969401, Polarity.Negative),
    ];

    // Our own names first, then those of LIPID MAPS and HMDB, the latter with its own spelling.
    private static readonly string[] NameColumns = ["name", "common_name", "compound", "compound_name", "abbreviation", "systematic_name"];
    private static readonly string[] FormulaColumns = ["formula", "chemical_formula", "molecular_formula", "sum_formula"];

    private static readonly string[] MassColumns =
        ["mass", "exact_mass", "neutral_mass", "monoisotopic_mass", "monisotopic_molecular_weight", "mono_mass"];

    public static IEnumerable<KnownIon> IonsOf(MaldiMatrix? matrix, Polarity polarity) => matrix?.Ions
        .Where(ion => Fits(ion.Polarity, polarity))
        .Select(ion => new KnownIon($"{matrix.Name} (matrix)", ion.Label, ion.Mz)) ?? [];

    /// <summary>Reads a list with a name, and a formula or a neutral mass. Rows with neither are counted and passed over.</summary>
    /// <exception cref="UnusableInputException">The file is no such list.</exception>
    public static (IReadOnlyList<KnownIon> Ions, int Skipped) ReadCompounds(string path, Polarity polarity)
    {
        using var csv = CsvReader.Open(path);
        int[] Columns(string[] names) =>
        [
            .. names.SelectMany(name => new[] { name, name.Replace('_', ' '), name.Replace("_", "") })
                .Select(csv.IndexOf).Where(column => column >= 0).Distinct(),
        ];

        if (!csv.SkipTo(() => Columns(NameColumns).Length > 0 && Columns([.. FormulaColumns, .. MassColumns]).Length > 0))
        {
            throw new UnusableInputException(path, "it has no header with the columns name, and formula or mass");
        }

        var (names, formulas, masses) = (Columns(NameColumns), Columns(FormulaColumns), Columns(MassColumns));
        var (ions, skipped, width) = (new List<KnownIon>(), 0, csv.FilledCount);
        while (csv.Read())
        {
            csv.RequireAtMost(width);
            var name = names.Select(column => csv[column].ToString()).FirstOrDefault(text => text.Length > 0) ?? $"line {csv.Line}";
            var mass = formulas
                .Select(column => ChemicalFormula.TryParse(csv[column].ToString(), out var formula) ? formula.MonoisotopicMass : 0)
                .Concat(masses.Select(column => csv.TryNumber(column, out var number) ? number : 0))
                .FirstOrDefault(value => value > 0);
            skipped += mass > 0 ? 0 : 1;
            ions.AddRange(Adducts.Where(adduct => mass > 0 && Fits(adduct.Polarity, polarity))
                .Select(adduct => new KnownIon(name, adduct.Label, mass + adduct.Mass)));
        }

        return ions.Count > 0 ? (ions, skipped) : throw new UnusableInputException(path, "no row has a formula or mass that can be read");
    }

    /// <summary>The highest peaks of a spectrum, highest first.</summary>
    public static MainPeak[] Describe(double[] mz, double[] spectrum, IReadOnlyList<KnownIon> known, Tolerance tolerance)
    {
        Candidate[] Near(double peak) =>
        [
            .. known.Where(ion => Math.Abs(ion.Mz - peak) <= tolerance.At(peak))
                .Select(ion => new Candidate(ion.Name, ion.Adduct, ((peak / ion.Mz) - 1) * 1e6))
                .OrderBy(candidate => Math.Abs(candidate.ErrorPpm))
                .Take(MaxCandidates),
        ];

        var highest = spectrum.Max();
        return
        [
            .. mz.Zip(spectrum).Where(peak => peak.Second > 0.01 * highest).OrderByDescending(peak => peak.Second).Take(MainPeaks)
                .Select(peak => new MainPeak(peak.First, peak.Second / highest, Near(peak.First))),
        ];
    }

    private static bool Fits(Polarity ion, Polarity run) => run == Polarity.Unknown || ion == run;
}
