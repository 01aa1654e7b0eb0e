using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>deploy/msi-monitor.toml, being filled in for one lab. Its made-up instruments and methods stay, as comments.</summary>
internal sealed class SettingsTemplate
{
    private const string Instruments = "[[instruments]]";

    private readonly List<string> _lines;
    private readonly int _examplesAt;

    public SettingsTemplate()
    {
        using var reader = new StreamReader(typeof(SettingsTemplate).Assembly.GetManifestResourceStream("msi-monitor.toml")!);
        var lines = reader.ReadToEnd().ReplaceLineEndings("\n").Split('\n');
        _examplesAt = Array.IndexOf(lines, Instruments);
        _lines = [.. lines.Select((line, at) => at >= _examplesAt && line is [not '#', ..] ? $"## {line}" : line)];
    }

    /// <summary>Puts a setting in the place of the first comment that shows it. Null leaves the comment.</summary>
    public SettingsTemplate Set(string key, object? value)
    {
        if (value is not null)
        {
            _lines[_lines.FindIndex(line => line.StartsWith($"# {key} = ", StringComparison.Ordinal))] = $"{key} = {Toml(value)}";
        }

        return this;
    }

    public SettingsTemplate With(IEnumerable<InstrumentSettings> instruments)
    {
        _lines.InsertRange(_examplesAt, [
            .. instruments.SelectMany(one => new[] { Instruments, $"name = {Toml(one.Name)}", $"folder = {Toml(one.Folder!)}", "" }),
            "# The rest of this file is examples. Remove the ## to use one.",
        ]);
        return this;
    }

    public override string ToString() => string.Join('\n', _lines);

    /// <summary>Single quotes keep a Windows path readable, but cannot hold an apostrophe.</summary>
    private static string Toml(object value) => value switch
    {
        string text when text.Any(char.IsControl) =>
            throw new UnusableInputException(text.ReplaceLineEndings(" "), "it holds a control character; give another name"),
        string text when text.Contains('\'') => $"\"{text.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"",
        string text => $"'{text}'",
        string[] texts => $"[{string.Join(", ", texts.Select(Toml))}]",
        _ => (bool)value ? "true" : "false",
    };
}
