using System.CommandLine;
using MsiMonitor.Doctor;
using Spectre.Console;

namespace MsiMonitor.Commands;

internal sealed class DoctorCommand : Command
{
    private readonly ServeArguments _serve = new();
    private readonly Option<bool> _json = Terminal.JsonOption();

    public DoctorCommand()
        : base("doctor", "Check all that serve would need with the same flags, and say how to mend what is wrong. It sends no alert.")
    {
        Array.ForEach([.. _serve.Options, _json], Add);
        SetAction(async (parsed, cancellation) =>
        {
            var findings = await Examination.RunAsync(_serve.Flags(parsed), TimeProvider.System, cancellation);
            var (terminal, verdict) = (new Terminal(parsed), findings.Max(finding => finding.State));
            if (parsed.GetValue(_json))
            {
                terminal.WriteJson(new { Verdict = verdict, User = Environment.UserName, Findings = findings });
            }
            else
            {
                Show(terminal.Out, findings);
            }

            return findings is [{ Check: Examination.Configuration, State: Health.Fail }] ? ExitCode.UnusableInput
                : verdict switch { Health.Ok => ExitCode.Success, Health.Warn => ExitCode.Warn, _ => ExitCode.Fail };
        });
    }

    private static void Show(IAnsiConsole console, IReadOnlyList<Finding> findings)
    {
        var grid = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (var finding in findings)
        {
            var state = finding.State switch { Health.Ok => "[green]ok[/]", Health.Warn => "[yellow]warn[/]", _ => "[red]FAIL[/]" };
            var lines = $"{finding.Subject}: {finding.Detail}.{(finding.Mend is { } mend ? $"\nTo mend: {mend}." : "")}".Split('\n');
            grid.AddRow(new Markup(state), new Text(finding.Check), new Rows(lines.Select(Terminal.Printable)));
        }

        console.Write(grid);
        var unwell = findings.Count(finding => finding.State != Health.Ok);
        console.WriteLine();
        console.WriteLine($"{(unwell == 0 ? "All is well" : $"{unwell} to mend")}, as seen by the user {Environment.UserName}.");
    }
}
