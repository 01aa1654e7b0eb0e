using System.Text.Json;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Regions;

/// <summary>A comparison as a table: a row for each feature, with each region's mean and each pair's contrast in further columns.</summary>
internal static class ComparisonCsv
{
    public static void Write(string path, ComparisonResult result)
    {
        var pairs = result.Features.Select(feature => feature.Contrasts).FirstOrDefault(contrasts => contrasts.Count > 0) ?? [];
        (string Name, Func<FeatureComparison, object?> Value)[] columns =
        [
            ("mz", f => f.Mz),
            ("outcome", f => JsonNamingPolicy.KebabCaseLower.ConvertName(f.Outcome.ToString())),
            ("calibratedEffect", f => f.CalibratedEffect),
            ("calibratedStandardError", f => f.CalibratedStandardError),
            ("calibratedP", f => f.CalibratedP),
            ("calibratedQ", f => f.CalibratedQ),
            ("distance", f => f.Distance),
            ("lambda", f => f.Lambda),
            ("effect", f => f.Effect),
            ("standardError", f => f.StandardError),
            ("aic", f => f.Aic),
            ("carP", f => f.CarP),
            ("carQ", f => f.CarQ),
            ("tTestP", f => f.TTestP),
            ("tTestQ", f => f.TTestQ),
            .. result.Regions.Select((region, r) => Column($"mean {region.Name}", f => f.Means[r])),
            .. pairs.SelectMany(ContrastColumns),
        ];
        var rows = result.Features.Select(feature => columns.Select(column => column.Value(feature)));
        CsvWriter.Write(path, columns.Select(column => column.Name), rows);
    }

    private static (string, Func<FeatureComparison, object?>) Column(string name, Func<FeatureComparison, object?> value) => (name, value);

    private static (string, Func<FeatureComparison, object?>)[] ContrastColumns(Contrast pair, int index) =>
    [
        Column($"calibratedEffect {pair.To} - {pair.From}", f => f.Contrasts.ElementAtOrDefault(index)?.CalibratedEffect),
        Column($"calibratedP {pair.To} - {pair.From}", f => f.Contrasts.ElementAtOrDefault(index)?.CalibratedP),
        Column($"effect {pair.To} - {pair.From}", f => f.Contrasts.ElementAtOrDefault(index)?.Effect),
        Column($"carP {pair.To} - {pair.From}", f => f.Contrasts.ElementAtOrDefault(index)?.CarP),
    ];
}
