using MsiMonitor.Checks;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;
using Tomlyn;
using Tomlyn.Model;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace MsiMonitor.Service.Configuration;

/// <summary>Reads the TOML configuration file.</summary>
internal static class SettingsFile
{
    private const int MaxMegabytes = 1;

    private static readonly string[] SignsOfSecrets = ["password", "token", "@", "://"];

    /// <summary>The file's settings, with its relative paths resolved against its own folder.</summary>
    /// <exception cref="UnusableInputException">The file cannot be read or has mistakes, all of which the message lists.</exception>
    public static ServiceSettings Load(string path)
    {
        var settings = new ServiceSettings();
        var problems = new List<string>();
        var table = Parse(ReadText(path), path);
        new SettingsBinder(problems, Path.GetFullPath(InputFile.FolderOf(path))).Bind(table, settings, "");
        ThrowIfAny(path, problems);
        return settings;
    }

    /// <summary>The check settings that the service would give a run of <paramref name="instrument"/>, or of no listed one.</summary>
    /// <exception cref="UnusableInputException">The file has mistakes, or does not list the instrument.</exception>
    public static CheckOptions ChecksFor(string path, string? instrument, RunHeader header)
    {
        var settings = Load(path);
        var listed = instrument is null ? null : settings.FindInstrument(instrument) ?? throw new UnusableInputException(
            path,
            $"it lists no instrument \"{instrument}\" ({Spelling.Suggest(instrument, settings.Instruments.Select(known => known.Name))})");
        return settings.ChecksFor(listed, header);
    }

    /// <summary>The configuration, or a file of secrets or certificates that it names.</summary>
    public static string ReadText(string path) => InputFile.ReadText(path, MaxMegabytes);

    private static TomlTable Parse(string text, string path)
    {
        var lines = text.Split('\n');
        TextDecoding.RequireLegible(path, lines.Select(line => line.Split('#')[0]));

        // The parser's own validation takes the keys of consecutive [[tables]] for duplicates, and the deserializer lets the last one win.
        var document = Guard(() => SyntaxParser.Parse(text, path, validate: false));
        var malformed = document.Diagnostics.Where(diagnostic => diagnostic.Kind == DiagnosticMessageKind.Error)
            .DistinctBy(diagnostic => diagnostic.Span.Start.Line)
            .Select(diagnostic => Describe(diagnostic.Span.Start.Line, diagnostic.Message));
        var repeated = document.Tables.Select(table => table.Items).Prepend(document.KeyValues)
            .SelectMany(section => section.GroupBy(line => line.Key?.ToString().Trim()).SelectMany(same => same.Skip(1)))
            .Select(line => $"line {line.Span.Start.Line + 1}: this key is already set in the same section; remove one of the two");
        ThrowIfAny(path, [.. malformed, .. repeated]);
        return Guard(() => TomlSerializer.Deserialize<TomlTable>(text)) ?? [];

        T Guard<T>(Func<T> parse)
        {
            try
            {
                return parse();
            }
            catch (TomlException problem) when (problem.Message.Contains("maximum depth", StringComparison.Ordinal))
            {
                throw new UnusableInputException(path, "it exceeds the limit of 64 levels of nesting", problem);
            }
            catch (TomlException problem)
            {
                var message = problem.Diagnostics.FirstOrDefault()?.Message ?? problem.Message;
                throw new UnusableInputException(path, Describe((problem.Line ?? 1) - 1, message), problem);
            }
            catch (ArgumentOutOfRangeException problem)
            {
                // The parser fails while it words its own message on a backslash before the end of the file, or on half a character.
                throw new UnusableInputException(path, $"a backslash is out of place; {FolderPathAttribute.BackslashMend}", problem);
            }
        }

        string Describe(int line, string message) => $"line {line + 1}: " + lines.ElementAtOrDefault(line) switch
        {
            { } source when source.Contains('\\') => $"a backslash is out of place; {FolderPathAttribute.BackslashMend}",
            { } source when source.AsSpan().ContainsAny("“”„‘’") => "it has typographic quotes; use straight ones",
            { } source when source.AsSpan().ContainsAny("\u00A0\u202F") => "it has a non-breaking space; type an ordinary one",

            // The parser's message would quote the line, and with it a secret.
            { } source when SignsOfSecrets.Any(sign => source.Contains(sign, StringComparison.OrdinalIgnoreCase)) =>
                "it is not valid TOML; write key = \"text\", and keep a secret in a password_file, token_file or url_file",
            _ => message.ReplaceLineEndings(" ").TrimEnd('.'),
        };
    }

    private static void ThrowIfAny(string path, List<string> problems)
    {
        // The exception ends its message with a full stop, which must not follow a question mark.
        var lines = problems.Distinct().Select(problem => problem.EndsWith('?') ? $"{problem} If not, remove it" : problem).ToArray();
        if (lines.Length > 0)
        {
            var cause = lines is [var only] ? only : $"{lines.Length} things need mending:\n  - {string.Join(".\n  - ", lines)}";
            throw new UnusableInputException(path, cause);
        }
    }
}
