using System.CommandLine;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The command line: its commands, and the one place where bad input becomes a sentence and an exit code.</summary>
internal static class Cli
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Watches MALDI imaging runs and names instrument faults while there is still tissue to save.")
        {
            new DemoCommand(),
            new InitCommand(),
            new DoctorCommand(),
            new ServeCommand(),
            new ForwardCommand(),
            new TestAlertCommand(),
            new BackupCommand(),
            new RestoreCommand(),
            new InfoCommand(),
            new CheckCommand(),
            new ScoreCommand(),
            new CalibrateCommand(),
            new CleanCommand(),
            new AutocorrelationCommand(),
            new CompareCommand(),
            new LpmCommand(),
            new McrCommand(),
            new ReportCommand(),
            new ReportJobCommand(),
            new ReplayCommand(),
        };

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
