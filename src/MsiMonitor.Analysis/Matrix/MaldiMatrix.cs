using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Matrix;

/// <summary>A MALDI matrix and the ions by which it shows in a spectrum.</summary>
internal sealed class MaldiMatrix
{
    /// <param name="positive">The cations' adducts, separated by spaces, such as "M+H 2M+Na".</param>
    /// <param name="negative">The anions' adducts.</param>
    public MaldiMatrix(string name, string formula, string positive, string negative)
    {
        Name = name;
        Formula = ChemicalFormula.Parse(formula);
        Ions = [.. IonsOf(positive, Polarity.Positive, '+'), .. IonsOf(negative, Polarity.Negative, '-')];
    }

    public string Name { get; }

    public ChemicalFormula Formula { get; }

    /// <summary>Cations, then anions, each in ascending m/z. A spectrum seldom shows them all.</summary>
    public IReadOnlyList<MatrixIon> Ions { get; }

    /// <summary>A matrix that is on no list, with the adducts and clusters that most matrices form.</summary>
    /// <exception cref="UnusableInputException"><paramref name="formula"/> is not a formula.</exception>
    public static MaldiMatrix FromFormula(string name, string formula) => new(
        name,
        formula,
        positive: "M M+H M+Na M+K 2M+H 2M+Na 2M+K 3M+H 3M+Na 3M+K 4M+H" + (formula.Contains('O') ? " M+H-H2O 2M+H-H2O 2M+H-2H2O" : ""),
        negative: "M M-H M+Cl 2M-H 2M-2H+Na 2M-2H+K 3M-H 4M-H");

    private IEnumerable<MatrixIon> IonsOf(string adducts, Polarity polarity, char sign) => adducts.Split(' ')
        .Select(adduct => new MatrixIon($"[{adduct}]{sign}", Formula.Mz(adduct, polarity), polarity))
        .Where(ion => ion.Mz > 0)
        .OrderBy(ion => ion.Mz);
}
