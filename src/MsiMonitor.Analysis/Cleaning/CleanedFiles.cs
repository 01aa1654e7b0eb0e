using System.Globalization;
using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>Writes a cleaned table in the forms that this program and others read.</summary>
internal static class CleanedFiles
{
    /// <summary>One run, as centroids in processed mode.</summary>
    public static void WriteImzml(CleanedTable table, string path, CancellationToken cancellation)
    {
        using var writer = new ImzmlWriter(path, table.Source.Runs.Single().Header);
        foreach (var spectrum in table.Spectra())
        {
            cancellation.ThrowIfCancellationRequested();
            writer.Write(spectrum);
        }

        writer.Complete();
    }

    /// <summary>A peak table. With several runs, a first column names each pixel's.</summary>
    public static void WriteCsv(CleanedTable table, string path, CancellationToken cancellation)
    {
        using var csv = new StreamWriter(path, append: false, encoding: null, bufferSize: 1 << 16) { NewLine = "\n" };
        var hasSeveral = table.Source.Runs.Count > 1;
        csv.WriteLine($"{(hasSeveral ? "run," : "")}x,y,{string.Join(',', table.Columns.Select(column => table.Source.Mz[column]))}");
        Span<char> cell = stackalloc char[32];
        cell[0] = ',';
        foreach (var row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            var (x, y) = table.Source.Pixels[row];
            csv.Write(hasSeveral ? $"{CsvWriter.Text(table.RunOf(row).Header.Name)},{x},{y}" : $"{x},{y}");
            foreach (var column in table.Columns)
            {
                table[row, column].TryFormat(cell[1..], out var length, provider: CultureInfo.InvariantCulture);
                csv.Write(cell[..(length + 1)]);
            }

            csv.WriteLine();
        }
    }
}
