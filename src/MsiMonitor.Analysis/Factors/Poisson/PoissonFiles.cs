using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>The tables and maps of a linear Poisson model.</summary>
internal static class PoissonFiles
{
    public static IReadOnlyList<string> Names { get; } = ["spectra.csv", "spectra.json", "pixels.csv", "order.csv", "maps.csv"];

    public static void Write(string folder, FeatureTable table, PoissonResult result)
    {
        var maps = Task.Run(() => WriteMaps(folder, table, result));
        result.ToStored().Write(Path.Combine(folder, "spectra.csv"));
        WritePixels(Path.Combine(folder, "pixels.csv"), table, result);
        CsvWriter.Write(
            Path.Combine(folder, "order.csv"),
            ["components", "chi2PerDf"],
            result.Curve.Select(point => new object?[] { point.Components, point.Chi2PerDf }));
        maps.GetAwaiter().GetResult();
    }

    private static void WriteMaps(string folder, FeatureTable table, PoissonResult result)
    {
        var maps = new MapFolder(folder, table);
        for (var k = 0; k < result.Model.Components; k++)
        {
            maps.Add($"q{k + 1}", $"the quantity of component {k + 1}", row => result.Model.Amounts[row, k]);
            if (result.Errors is { } errors)
            {
                maps.Add($"sd{k + 1}", "its standard deviation", row => errors.Deviations[row, k]);
            }
        }

        if (result.Errors is { P: var p })
        {
            maps.AddP("p", "of the whole model", p);
        }

        foreach (var (k, without) in result.PWithout)
        {
            maps.AddP($"pWithout{k}", $"without component {k}", without);
        }

        maps.WriteIndex();
    }

    public static void WritePixels(string path, FeatureTable table, PoissonResult result)
    {
        var (size, errors) = (result.Model.Components, result.Errors);
        string[] header =
        [
            "x", "y", .. SpectraCsv.Names("q", size), .. SpectraCsv.Names("sd", size), "chi2", "df", "p",
            .. result.PWithout.Keys.Select(k => $"pWithout{k}"),
        ];
        CsvWriter.Write(path, header, table.Pixels.Select(object?[] (pixel, row) =>
        [
            pixel.X, pixel.Y,
            .. Enumerable.Range(0, size).Select(k => result.Model.Amounts[row, k]),
            .. Enumerable.Range(0, size).Select(k => errors?.Deviations[row, k]),
            (float?)errors?.Chi2[row], (float?)errors?.Freedom[row], errors?.P[row],
            .. result.PWithout.Values.Select(p => p[row]),
        ]));
    }
}
