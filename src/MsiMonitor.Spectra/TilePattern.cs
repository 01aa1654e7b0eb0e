using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;

namespace MsiMonitor.Spectra;

/// <summary>
/// How tiles are named: a file name with the placeholders <c>&lt;run&gt;</c> and <c>&lt;N&gt;</c>. Letter case is ignored.
/// </summary>
internal sealed class TilePattern
{
    public const string DefaultText = "<run>.tile<N>.imzML";

    private const int MaxLength = 255;
    private const string Extension = ".imzML";
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly string _text;
    private readonly Regex _regex;

    private TilePattern(string text, string? run = null)
    {
        (_text, Run) = (text, run);
        run = run is null ? ".+?" : Regex.Escape(run);
        var expression = Regex.Escape(text).Replace("<N>", "(?<n>[0-9]{1,9})", AnyCase).Replace("<run>", $"(?<run>{run})", AnyCase);
        _regex = new Regex($@"\A{expression}\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    public static TilePattern Default { get; } = new(DefaultText);

    /// <summary>The one run whose tiles it matches, or null for any.</summary>
    public string? Run { get; }

    /// <summary>Builds the pattern from a user's setting, in which the extension may be left out.</summary>
    /// <param name="problem">A lower-case phrase that says how to mend the setting.</param>
    public static bool TryParse(string text, [NotNullWhen(true)] out TilePattern? pattern, [NotNullWhen(false)] out string? problem)
    {
        text = text.Trim();
        problem = !HasOnce(text, "<run>") || !HasOnce(text, "<N>") ? $"it must hold <run> and <N> once each, as in {DefaultText}"
            : text.AsSpan().ContainsAny('/', '\\') ? $"it must be a file name without a folder, as in {DefaultText}"
            : text.Length > MaxLength ? $"it exceeds the limit of {MaxLength} characters for a file name"
            : null;
        pattern = problem is null ? new TilePattern(text.EndsWith(Extension, AnyCase) ? text : text + Extension) : null;
        return pattern is not null;
    }

    /// <summary>True for an .imzML file, tile or not, unless its name is of the kind that copying tools and macOS leave about.</summary>
    public static bool IsImzml(string path) => path.EndsWith(Extension, AnyCase) && Path.GetFileName(path.AsSpan()) is not ['.' or '~', ..];

    /// <summary>Whether the file name in <paramref name="path"/> is a tile's, and if so of which run and with which number.</summary>
    public bool TryMatch(string path, [NotNullWhen(true)] out string? run, out int number)
    {
        (run, number) = IsImzml(path) && _regex.Match(Path.GetFileName(path)) is { Success: true } match
            ? (match.Groups["run"].Value, int.Parse(match.Groups["n"].ValueSpan, CultureInfo.InvariantCulture))
            : (null, 0);
        return run is not null;
    }

    /// <summary>The same pattern, matching the tiles of no other run.</summary>
    public TilePattern Only(string run) => new(_text, run);

    public string FileName(string run, int number) =>
        _text.Replace("<N>", number.ToString(CultureInfo.InvariantCulture), AnyCase).Replace("<run>", run, AnyCase);

    public override string ToString() => _text;

    private static bool HasOnce(string text, string placeholder) =>
        text.IndexOf(placeholder, AnyCase) is >= 0 and var first && first == text.LastIndexOf(placeholder, AnyCase);
}
