using System.Collections.Frozen;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Matrix;

/// <summary>A neutral sum formula such as C7H6O4 or (CH3)2CO.</summary>
internal sealed partial record ChemicalFormula
{
    private const double ElectronMass = 0.000548579909;

    // Each element's most abundant isotope, in daltons (Atomic Mass Evaluation 2016).
    private static readonly FrozenDictionary<string, double> Elements = new Dictionary<string, double>
    {
        ["H"] = 1.00782503224,
        ["Li"] = 7.0160034366,
        ["B"] = 11.009305167,
        ["C"] = 12,
        ["N"] = 14.00307400446,
        ["O"] = 15.9949146196,
        ["F"] = 18.9984031629,
        ["Na"] = 22.989769282,
        ["Si"] = 27.976926535,
        ["P"] = 30.9737619986,
        ["S"] = 31.9720711744,
        ["Cl"] = 34.96885269,
        ["K"] = 38.963706487,
        ["Br"] = 78.9183376,
        ["Ag"] = 106.9050915,
        ["I"] = 126.904472,
        ["Cs"] = 132.905451961,
        ["Au"] = 196.9665701,
    }.ToFrozenDictionary();

    private readonly string _text;

    private ChemicalFormula(string text, double mass) => (_text, MonoisotopicMass) = (text, mass);

    /// <summary>The neutral molecule's mass in daltons.</summary>
    public double MonoisotopicMass { get; }

    /// <exception cref="UnusableInputException">The text is not a formula of known elements.</exception>
    public static ChemicalFormula Parse(string text) => TryParse(text, out var formula)
        ? formula
        : throw new UnusableInputException(
            $"Formula '{text}'",
            $"write a neutral sum formula such as C7H6O4, from the elements {string.Join(", ", Elements.Keys.Order())}");

    /// <summary>Letter case matters, as in chemistry. Spaces and subscript digits, as pasted from a catalogue, do not.</summary>
    public static bool TryParse(string text, [NotNullWhen(true)] out ChemicalFormula? formula)
    {
        formula = null;
        var plain = string.Concat(text.Where(c => !char.IsWhiteSpace(c))
            .Select(c => c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : c));
        var outerMasses = new Stack<double>();
        var (mass, consumed) = (0.0, 0);
        foreach (Match term in Term().Matches(plain))
        {
            var count = term.Groups["count"].Success ? int.Parse(term.Groups["count"].ValueSpan, CultureInfo.InvariantCulture) : 1;
            var symbol = term.Groups["symbol"].Value;
            if (term.Value == "(")
            {
                outerMasses.Push(mass);
                mass = 0;
            }
            else if (symbol == ")" && outerMasses.TryPop(out var outer))
            {
                mass = outer + (count * mass);
            }
            else if (Elements.TryGetValue(symbol, out var atom))
            {
                mass += count * atom;
            }
            else
            {
                return false;
            }

            consumed += term.Length;
        }

        if (consumed == plain.Length && outerMasses.Count == 0 && mass > 0 && double.IsFinite(mass))
        {
            formula = new ChemicalFormula(plain, mass);
        }

        return formula is not null;
    }

    /// <summary>The m/z of a singly charged ion made of this molecule, with the electron that it lost or gained.</summary>
    /// <param name="adduct">The usual notation without brackets and charge: "M", "M+H" or "3M-2H+2Na+K".</param>
    public double Mz(string adduct, Polarity polarity)
    {
        var mass = 0.0;
        foreach (Match part in AdductPart().Matches(adduct))
        {
            var count = part.Groups["count"].Success ? int.Parse(part.Groups["count"].ValueSpan, CultureInfo.InvariantCulture) : 1;
            var group = part.Groups["group"].Value is var name and not "M" ? Parse(name) : this;
            mass += (part.Value[0] == '-' ? -count : count) * group.MonoisotopicMass;
        }

        return polarity switch
        {
            Polarity.Positive => mass - ElectronMass,
            Polarity.Negative => mass + ElectronMass,
            _ => throw new ArgumentOutOfRangeException(nameof(polarity), "An ion has a charge."),
        };
    }

    public override string ToString() => _text;

    [GeneratedRegex(@"\G(\(|(?<symbol>[A-Z][a-z]?|\))(?<count>[1-9][0-9]{0,3})?)")]
    private static partial Regex Term();

    [GeneratedRegex("[+-]?(?<count>[0-9]+)?(?<group>[A-Z][A-Za-z0-9]*)")]
    private static partial Regex AdductPart();
}
