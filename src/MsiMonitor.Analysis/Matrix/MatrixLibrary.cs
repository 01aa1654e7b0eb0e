using System.Text.RegularExpressions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Matrix;

/// <summary>The common matrices. Their ions are listed because no rule covers them: DHB sheds water, DAN and 9-AA shed H2.</summary>
internal static class MatrixLibrary
{
    private static readonly Entry[] Entries =
    [
        new(
            new("DHB", "C7H6O4",
                "M+H-H2O M+H M+Na M+K 2M+H-2H2O 3M+H-3H2O 4M+H-4H2O 5M+H-5H2O 6M+H-6H2O",
                "M-H 2M-H 2M-2H+Na 2M-2H+K"),
            "s?dhba?|superdhb|di ?hydroxy ?benzo[a-z]*|gentisic"),
        new(
            new("CHCA", "C10H7NO3", "M+H-H2O M+H M+Na M+K 2M+H 2M+Na 3M-2H+2Na+K", "M-H-CO2 M-H 2M-H"),
            "a?chca|hcca|4 hca|(a|α|alpha) ?cyano(?! 4 (chloro|phenyl)| 2 4 di)|cyano 4 ?hydroxy ?cinnamic"),
        new(
            new("9-AA", "C13H10N2", "M+H", "M-H M+Cl 2M-5H 2M-3H 3M-5H"),
            "9 ?aa|amino ?acridine?"),
        new(
            new("DAN", "C10H10N2", "M-H M M+H M+Na 2M-H", "M-2H M-H 2M-5H 2M-3H"),
            "(?-i:DAN)|^dan|1 5 ?dan|di ?amino ?naphth?alene|naphth?alene ?(1 5 )?diamine"),
        new(
            new("norharmane", "C11H8N2", "M+H 2M+H 3M+H", "M-H 2M-3H 2M-H 3M-H 4M-3H"),
            "nor ?harmane?|(?-i:NOR|NRM)|^nor$|(β|beta) ?carboline"),
        new(
            new("DHAP", "C8H8O3", "M+H M+Na M+K 2M+H", "M-H 2M-H 3M-H"),
            "dhap?|di ?hydroxy ?acetophenone?"),
        new(
            // The free base: the dihydrochloride that is weighed in does not fly.
            new("NEDC", "C12H14N2", "M+H", "M-H M+Cl"),
            "nedc|naphth?yl ?ethylene? ?diamine"),
        new(
            new("sinapinic acid", "C11H12O5", "M+H-H2O M+H M+Na 2M+H", "M-H 2M-H"),
            "(?-i:SA)|^sa|sinap(in)?ic(acid)?|dimethoxy 4 ?hydroxy ?cinnamic|hydroxy 3 5 ?dimethoxy ?cinnamic"),
        new(
            new("MBT", "C7H5NS2", "M+H 2M+H", "M-H"),
            "mbt|(?<!chloro 2 )mercapto ?benzothiazole?"),
        new(
            new("dithranol", "C14H10O3", "M M+H M+Na", "M-H"),
            "dithranol|anthralin|anthracenetriol|trihydroxy ?anthracene"),
    ];

    public static IReadOnlyList<MaldiMatrix> All { get; } = [.. Entries.Select(entry => entry.Matrix)];

    /// <summary>The matrix that a name or a header's free text mentions, or null. Of a mixture, the first one mentioned.</summary>
    public static MaldiMatrix? Find(string text)
    {
        // Punctuation varies without end ("2,5-DHB", "2.5 DHB", "DHB_pos"), so each stretch of it becomes one space.
        var spaced = string.Concat(text.Select(c => char.IsLetterOrDigit(c) ? c : ' '));
        var words = string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return Entries.Select(entry => (entry.Matrix, Mention: entry.Names.Match(words)))
            .Where(found => found.Mention.Success)
            .OrderBy(found => found.Mention.Index)
            .Select(found => found.Matrix)
            .FirstOrDefault();
    }

    /// <summary>A listed matrix by any of its names, or another by its formula. Null if the text is neither.</summary>
    /// <remarks>A formula must have a digit, or a mistyped abbreviation such as CHCN would pass for one.</remarks>
    public static MaldiMatrix? Named(string text) =>
        Find(text) ?? (text.Any(char.IsNumber) && ChemicalFormula.TryParse(text, out _) ? MaldiMatrix.FromFormula(text, text) : null);

    /// <param name="option">Where the user wrote <paramref name="text"/>.</param>
    /// <exception cref="UnusableInputException"><see cref="Named"/> finds none.</exception>
    public static MaldiMatrix Require(string text, string option) => Named(text) ?? throw new UnusableInputException(option, Unknown(text));

    /// <summary>What to tell somebody whose <paramref name="text"/> names no matrix.</summary>
    public static string Unknown(string text) => $"\"{text}\" is not a known matrix; "
        + $"write one of {string.Join(", ", All.Select(matrix => matrix.Name))}, or a formula such as C11H13NO2";

    /// <param name="Pattern">Its names. Those that are also everyday words ("Dan", "nor") count only in capitals or at the start.</param>
    private sealed record Entry(MaldiMatrix Matrix, string Pattern)
    {
        public Regex Names { get; } = new($@"(?<!\p{{L}})({Pattern})(?!\p{{L}})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }
}
