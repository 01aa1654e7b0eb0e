using System.CommandLine;
using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options that <c>lpm</c> and <c>mcr</c> share.</summary>
internal sealed class UnmixingArguments(int maxComponents)
{
    private const int Most = StoredModel.MaxComponents;

    private readonly Option<int?> _maxComponents =
        NumberOptions.Whole("--max-components", $"The most that auto may choose; {maxComponents} by default.", max: Most);

    public Option<string> Components { get; } = new("--components") { HelpName = "N|auto", Description = "How many; auto by default." };

    public FeatureArguments Features { get; } = new();

    public Option<int> Seed { get; } = new("--seed") { Description = "The same seed gives the same answer.", DefaultValueFactory = _ => 1 };

    public Option<string> Out { get; } = new("--out") { HelpName = "DIR", Description = "For the tables and maps.", Required = true };

    public Option<bool> Json { get; } = Terminal.JsonOption();

    public void AddTo(Command command, params Option[] own)
    {
        Array.ForEach([Components, _maxComponents, Out, .. own, Seed, Json], command.Add);
        Features.AddTo(command);
    }

    public int MaxComponentsIn(ParseResult invocation) => invocation.GetValue(_maxComponents) ?? maxComponents;

    /// <summary>Null for auto.</summary>
    public int? ComponentsIn(ParseResult invocation) => invocation.GetValue(Components) switch
    {
        null or "auto" => null,
        var text when int.TryParse(text, out var count) && count is >= 1 and <= Most => count,
        _ => throw new UnusableInputException(Components.Name, $"it takes auto, or a whole number from 1 to {Most}"),
    };

    /// <summary>The folder, once it is certain that none of the files to be written there is an input.</summary>
    public string FolderIn(ParseResult invocation, IEnumerable<string> files, IEnumerable<string?> inputs)
    {
        var folder = invocation.GetRequiredValue(Out);
        _ = files.Select(file => new ResultFile(Path.Combine(folder, file), inputs.OfType<string>())).ToList();
        return File.Exists(folder) ? throw new UnusableInputException(folder, $"it is a file, and {Out.Name} takes a folder") : folder;
    }
}
