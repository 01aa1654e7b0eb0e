using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Factors.Mcr;

/// <summary>The tables and maps of an MCR-ALS model.</summary>
internal static class McrFiles
{
    public static IReadOnlyList<string> Names { get; } = ["spectra.csv", "pixels.csv", "shares.csv", "peaks.csv", "maps.csv"];

    /// <param name="peaks">By component.</param>
    public static void Write(string folder, FeatureTable table, McrResult result, IReadOnlyList<MainPeak[]> peaks)
    {
        var maps = Task.Run(() => WriteMaps(folder, table, result.Model));
        WriteTables(folder, table, result, peaks);
        maps.GetAwaiter().GetResult();
    }

    private static void WriteTables(string folder, FeatureTable table, McrResult result, IReadOnlyList<MainPeak[]> peaks)
    {
        var (model, names) = (result.Model, SpectraCsv.Names("c", result.Model.Components).ToArray());
        SpectraCsv.Write(Path.Combine(folder, "spectra.csv"), table.Mz, model.Spectra);
        WritePixels(Path.Combine(folder, "pixels.csv"), table, model);
        var shares = result.Runs.Select(object?[] (run) => [run.Run, .. run.Shares]);
        CsvWriter.Write(Path.Combine(folder, "shares.csv"), ["run", .. names], shares);
        CsvWriter.Write(
            Path.Combine(folder, "peaks.csv"),
            ["component", "mz", "height", "tentativeName", "adduct", "errorPpm"],
            from component in peaks.Index()
            from peak in component.Item
            from match in peak.Candidates.DefaultIfEmpty()
            select new object?[] { component.Index + 1, peak.Mz, peak.Height, match?.Name, match?.Adduct, match?.ErrorPpm });
    }

    private static void WriteMaps(string folder, FeatureTable table, Factorisation model)
    {
        var maps = new MapFolder(folder, table);
        foreach (var (k, name) in SpectraCsv.Names("c", model.Components).Index())
        {
            maps.Add(name, $"the amount of component {k + 1}", row => model.Amounts[row, k]);
        }

        maps.WriteIndex();
    }

    public static void WritePixels(string path, FeatureTable table, Factorisation model)
    {
        object?[] Row(TableRun run, int row) =>
            [run.Header.Name, table.Pixels[row].X, table.Pixels[row].Y, .. model.Spectra.Select((_, k) => model.Amounts[row, k])];

        CsvWriter.Write(
            path,
            ["run", "x", "y", .. SpectraCsv.Names("c", model.Components)],
            table.Runs.SelectMany(run => Enumerable.Range(run.FirstRow, run.Rows), Row));
    }
}
