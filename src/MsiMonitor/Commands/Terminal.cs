using System.CommandLine;
using System.Text.Json;
using MsiMonitor.Service;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary>Where a command speaks: results go to standard output, progress to standard error.</summary>
internal sealed class Terminal(ParseResult invocation)
{
    private const int RedirectedWidth = 120;

    private static readonly JsonSerializerOptions Indented = new(JsonConventions.Options) { WriteIndented = true };

    private readonly InvocationConfiguration _streams = invocation.InvocationConfiguration;

    /// <summary>Standard output, for people. Wrap users' text in <see cref="Text"/> or escape it, or it is read as markup.</summary>
    public IAnsiConsole Out => field ??= Open(_streams.Output, _streams.Output == Console.Out && !Console.IsOutputRedirected);

    public TextWriter Error => _streams.Error;

    public static Option<bool> JsonOption() => new("--json") { Description = "Print one JSON value instead of text." };

    /// <summary>An option that takes one of some words, by default the first.</summary>
    public static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => choices[0] }.AcceptOnlyFromAmong(choices);

    /// <summary>Text from a file, which must reach the terminal neither as markup nor as escape sequences.</summary>
    public static Text Printable(string text) => new(string.Concat(text.Select(symbol => char.IsControl(symbol) ? ' ' : symbol)));

    public void WriteJson<T>(T value) => _streams.Output.WriteLine(JsonSerializer.Serialize(value, Indented));

    /// <summary>Runs <paramref name="work"/>, which reports its progress from 0 to 1, under a bar if somebody is watching.</summary>
    public T WithProgress<T>(string label, Func<Action<double>, T> work)
    {
        if (Error != Console.Error || Console.IsErrorRedirected)
        {
            return work(_ => { });
        }

        return Open(Error, isTerminal: true).Progress().AutoClear(true).Start(context =>
        {
            var bar = context.AddTask(Markup.Escape(label), maxValue: 1);
            return work(share => bar.Value = share);
        });
    }

    private static IAnsiConsole Open(TextWriter writer, bool isTerminal)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isTerminal ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isTerminal)
        {
            console.Profile.Width = RedirectedWidth;
        }

        return console;
    }
}
