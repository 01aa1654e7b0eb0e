using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Analysis.Features;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary>What <c>clean</c> reports.</summary>
internal sealed class CleanResult(string path, CleanedTable table, List<MassMatch>? matches)
{
    private const int MatchesShown = 20;

    public string Out => path;

    public int Pixels => table.Rows.Length;

    public int Features => table.Columns.Length;

    public string? Tolerance => table.Source.Tolerance?.ToString();

    public IReadOnlyList<TableStep> Steps => table.Steps;

    public int? LibraryMasses => matches?.Count;

    /// <summary>The library masses that were found.</summary>
    public List<MassMatch>? Matches { get; } = matches?.FindAll(match => match.Features.Length > 0);

    public IReadOnlyList<string> Notes => table.Source.Notes;

    public void Print(IAnsiConsole console)
    {
        List<string> lines = [.. Notes, .. Steps.Select(step => step.Summary)];
        if (Matches is not null)
        {
            var shown = Matches.Count > MatchesShown ? $" The first {MatchesShown} follow; --json lists all." : "";
            lines.Add($"Found {Matches.Count:N0} of {LibraryMasses:N0} library masses.{shown}");
            lines.AddRange(Matches.Take(MatchesShown).Select(match =>
                $"  {$"{match.Mz} {match.Name}".TrimEnd()}: {string.Join(", ", match.Features.Select(mz => $"{mz:0.#####}"))}"));
        }

        lines.Add($"Wrote {Pixels:N0} pixels and {Features:N0} features to {Out}.");
        foreach (var line in lines)
        {
            console.Write(Terminal.Printable(line));
            console.WriteLine();
        }
    }
}
