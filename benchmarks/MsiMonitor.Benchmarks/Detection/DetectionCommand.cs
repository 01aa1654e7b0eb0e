using System.Collections.Concurrent;
using System.CommandLine;
using System.CommandLine.Help;
using MsiMonitor.Commands;

namespace MsiMonitor.Benchmarks.Detection;

/// <summary>Measures how often and how soon the checks name simulated faults, and how often they cry wolf.</summary>
internal sealed class DetectionCommand : Command
{
    private readonly Option<int> _seeds = new("--seeds") { Description = "How many scenarios to draw.", DefaultValueFactory = _ => 50 };
    private readonly Option<int> _firstSeed = new("--first-seed") { Description = "The first one's seed.", DefaultValueFactory = _ => 1 };
    private readonly Option<string> _only = new("--only")
    {
        Description = "Only runs whose description holds this text, such as healthy, stripes, LinearTof or Layered.",
    };

    private readonly Option<bool> _verbose = new("--verbose") { Description = "List every miss and false alarm." };
    private readonly Option<string> _write = new("--write") { Description = "Also write each run as imzML into this folder." };

    public DetectionCommand()
        : base("detection", "Runs the checks on simulated runs, healthy and faulty, and prints Markdown tables.")
    {
        foreach (var option in new Option[] { _seeds, _firstSeed, _only, _verbose, _write, new HelpOption() })
        {
            Add(option);
        }

        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var seeds = Enumerable.Range(parsed.GetValue(_firstSeed), Math.Max(0, parsed.GetValue(_seeds)));
        var (only, folder) = (parsed.GetValue(_only) ?? "", parsed.GetValue(_write));

        // Runs differ tenfold in cost, so they are handed out one at a time.
        var outcomes = Partitioner.Create(seeds.SelectMany(seed => Trial.Of(seed, only)), EnumerablePartitionerOptions.NoBuffering)
            .AsParallel()
            .AsOrdered()
            .Select(trial => Judge(trial, folder))
            .ToList();
        if (outcomes.Count == 0)
        {
            Console.Error.WriteLine("No run matches --seeds and --only.");
            return ExitCode.UnusableInput;
        }

        var report = new DetectionReport(outcomes, Console.Out);
        report.WriteTables();
        if (parsed.GetValue(_verbose))
        {
            report.WriteCases();
        }

        return ExitCode.Success;
    }

    private static Outcome Judge(Trial trial, string? folder)
    {
        try
        {
            if (folder is not null)
            {
                trial.WriteInto(folder);
            }

            return trial.Judge();
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException($"Failed on {trial}.", failure);
        }
    }
}
