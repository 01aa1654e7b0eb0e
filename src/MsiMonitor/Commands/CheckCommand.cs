using System.CommandLine;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary><c>check RUN</c>: gives a finished run the checks that the service gives a live one.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Argument<string> _run = new("RUN") { Description = "An .imzML file, a .d folder, a folder of tiles or a peak table." };
    private readonly CheckArguments _checks = new();
    private readonly Option<bool> _json = Terminal.JsonOption();

    public CheckCommand()
        : base("check", "Look for instrument faults in a run. Exits 0 for pass, 1 for warn, 2 for fail.")
    {
        Add(_run);
        Array.ForEach(_checks.Options, Add);
        Add(_json);
        this.SetInterruptibleAction(Run);
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var terminal = new Terminal(invocation);
        var path = invocation.GetRequiredValue(_run);
        using var reader = RunFiles.Open(path);
        var options = _checks.Read(invocation, reader.Header);
        var run = terminal.WithProgress("Checking", report => FinishedRun.Check(reader, options, report, cancellation).Assess());
        run = run with { Notes = [.. reader.Notes, .. run.Notes] };
        if (run.Spectra == 0)
        {
            throw new UnusableInputException(path, $"none of its spectra can be read ({string.Join(' ', reader.Notes).TrimEnd('.')})");
        }

        if (invocation.GetValue(_json))
        {
            terminal.WriteJson(run);
        }
        else
        {
            AssessmentView.Print(terminal.Out, reader.Header.Name, run);
        }

        return run.Verdict switch
        {
            Verdict.Pass => ExitCode.Success,
            Verdict.Warn => ExitCode.Warn,
            _ => ExitCode.Fail,
        };
    }
}
