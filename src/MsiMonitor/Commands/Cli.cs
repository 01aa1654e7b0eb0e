using System.CommandLine;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The command line: its commands, and the one place where bad input becomes a sentence and an exit code.</summary>
internal static class Cli
{
    internal static OrderedDictionary<string, Func<Command>> Commands { get; } = new()
    {
        ["demo"] = () => new DemoCommand(),
        ["init"] = () => new InitCommand(),
        ["doctor"] = () => new DoctorCommand(),
        ["serve"] = () => new ServeCommand(),
        ["forward"] = () => new ForwardCommand(),
        ["test-alert"] = () => new TestAlertCommand(),
        ["backup"] = () => new BackupCommand(),
        ["restore"] = () => new RestoreCommand(),
        ["info"] = () => new InfoCommand(),
        ["check"] = () => new CheckCommand(),
        ["score"] = () => new ScoreCommand(),
        ["calibrate"] = () => new CalibrateCommand(),
        ["clean"] = () => new CleanCommand(),
        ["autocorrelation"] = () => new AutocorrelationCommand(),
        ["compare"] = () => new CompareCommand(),
        ["lpm"] = () => new LpmCommand(),
        ["mcr"] = () => new McrCommand(),
        ["report"] = () => new ReportCommand(),
        ["report-job"] = () => new ReportJobCommand(),
        ["replay"] = () => new ReplayCommand(),
    };

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        // Building every command takes a twentieth of a second, so only help and mistakes get them all.
        var root = new RootCommand("Watches MALDI imaging runs and names instrument faults while there is still tissue to save.");
        foreach (var build in args is [var name, ..] && Commands.TryGetValue(name, out var named) ? [named] : Commands.Values.ToArray())
        {
            root.Add(build());
        }

        // Without response files, a path that starts with @ stays a path.
        var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            await error.WriteLineAsync($"{string.Join(' ', parsed.Errors.Select(e => e.Message))} See --help.");
            return ExitCode.UnusableInput;
        }

        try
        {
            var invocation = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (UnusableInputException problem)
        {
            await error.WriteLineAsync(problem.Message);
            return ExitCode.UnusableInput;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
    }
}
