using MsiMonitor.Analysis.Factors.Mcr;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary>Prints the results of <c>lpm</c> and <c>mcr</c> for people.</summary>
internal static class UnmixingView
{
    private const int PeaksShown = 4;

    /// <param name="shares">A column each, with a value for every component.</param>
    public static Table Components(MainPeak[][] peaks, (string Name, IReadOnlyList<double> Values)[] shares)
    {
        static string Label(MainPeak peak) =>
            $"{peak.Mz:0.0000}{(peak.Candidates is [var best, ..] ? $" ({best.Name} {best.Adduct}?)" : "")}";

        var table = new Table().Border(TableBorder.Simple).AddColumn("Component")
            .AddColumns([.. shares.Select(share => new TableColumn(Terminal.Printable(share.Name)))])
            .AddColumn("Main peaks");
        foreach (var (k, own) in peaks.Index())
        {
            var labels = string.Join(", ", own.Take(PeaksShown).Select(Label));
            string[] cells = [$"{k + 1}", .. shares.Select(share => $"{share.Values[k]:0.0%}"), labels];
            table.AddRow(cells.Select(Terminal.Printable));
        }

        return table;
    }

    /// <summary>Rows without a text are left out.</summary>
    public static Grid Summary((string Label, string Text)[] rows, IEnumerable<string> notes, string folder)
    {
        var grid = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        rows = [.. rows.Where(row => row.Text != ""), .. notes.Select(note => ("Note", note)), ("Written to", folder)];
        foreach (var (label, text) in rows)
        {
            grid.AddRow(new Text(label), Terminal.Printable(text));
        }

        return grid;
    }
}
