using System.CommandLine;
using MsiMonitor.Spectra;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary><c>info RUN</c>: reads a whole run, and says what it holds and what is odd about the file.</summary>
internal sealed class InfoCommand : Command
{
    private readonly Argument<string> _run = new("RUN")
    {
        Description = "An .imzML file, a Bruker .d folder, a folder of one run's tiles, a peak table, or either file of a spot export.",
    };

    private readonly Option<bool> _json = Terminal.JsonOption();

    public InfoCommand()
        : base("info", "Say what a run holds: its spectra, extent, m/z range, and any flaws in the file.")
    {
        Add(_run);
        Add(_json);
        this.SetInterruptibleAction(Run);
    }

    private static void Print(IAnsiConsole console, RunInventory run)
    {
        var grid = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        Row("Run", run.Name);
        Row("Spectra", $"{run.Spectra:N0}, {run.Representation}");
        Row("Unreadable", run.UnreadableSpectra > 0 ? $"{run.UnreadableSpectra:N0}" : null);
        Row("Positions", $"x {run.XMin} to {run.XMax}, y {run.YMin} to {run.YMax}");
        Row("Pixel size", run.PixelSizeMicrons is { } size ? $"{size:0.###} µm" : null);
        Row("m/z", run.MzMin is null ? "none: every spectrum is empty" : $"{run.MzMin:0.####} to {run.MzMax:0.####}");
        Row("Features", run.Features is { } features ? $"{features:N0}" : null);
        Row("Total intensity", run.TotalIntensity is >= 1e3 and < 1e15 ? $"{run.TotalIntensity:N0}" : $"{run.TotalIntensity:G4}");
        Row("Polarity", run.Polarity?.ToString().ToLowerInvariant());
        Row("Matrix", run.Matrix);
        Row("Instrument", run.Instrument);
        Row("Serial number", run.SerialNumber);
        Row("Started", run.StartedAt is { } start ? $"{start:yyyy-MM-dd HH:mm:ss} UTC" : null);
        Row("Regions", run.Regions.Count > 0 ? string.Join(", ", run.Regions) : null);
        foreach (var (line, reading) in run.Telemetry.Index())
        {
            Row(line == 0 ? "Telemetry" : "", $"{reading.Key} {reading.Value:G4}");
        }

        console.Write(grid);

        // Apart from the grid, which would pad every row to the width of the longest note.
        if (run.Notes.Count > 0)
        {
            console.WriteLine();
            console.Write(new Rows(run.Notes.Select(note => Terminal.Printable($"Note: {note}"))));
        }

        void Row(string label, string? value)
        {
            if (value is not null)
            {
                grid.AddRow(new Text(label, new Style(decoration: Decoration.Bold)), Terminal.Printable(value));
            }
        }
    }

    private int Run(ParseResult invocation, CancellationToken cancellation)
    {
        var terminal = new Terminal(invocation);
        var path = invocation.GetRequiredValue(_run);
        using var reader = RunFiles.Open(path);
        var run = terminal.WithProgress("Reading", report => RunInventory.Take(path, reader, report, cancellation));
        if (invocation.GetValue(_json))
        {
            terminal.WriteJson(run);
        }
        else
        {
            Print(terminal.Out, run);
        }

        return ExitCode.Success;
    }
}
