using MsiMonitor.Analysis.Regions;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary>Prints a comparison for people: the features by their calibrated p, then what each method would claim.</summary>
internal static class ComparisonView
{
    private const int FeaturesShown = 20;

    public static void Print(IAnsiConsole console, ComparisonResult result, ComparisonOptions options, bool showsAll)
    {
        var shown = result.ClearestFirst().Take(showsAll ? int.MaxValue : FeaturesShown).ToArray();
        console.Write(Features(shown, isPair: result.Regions.Count == 2));
        var summary = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        void Row(string label, string text) => summary.AddRow(new Text(label), Terminal.Printable(text));

        var found = result.Discoveries;
        Row("Regions", string.Join(", ", result.Regions.Select(region => $"{region.Name} ({region.Pixels:N0} pixels)")));
        if (result.Regions is [var first, var second])
        {
            Row("Effect", $"{second.Name} less {first.Name}, in {(options.TakeLogarithm ? "natural logarithms" : "intensity")}");
        }

        Row("Calibrated", $"{found.Calibrated} of {found.Tested} features differ at q ≤ 0.05. This is the test to trust.");
        Row("CAR", $"{found.Car}, at distances up to {result.MaxDistance}. It overlooks pixel noise, and so claims too many.");
        Row("t-test", $"{found.TTest}. Of these, {found.LostToCar} fall away with CAR and {found.LostToCalibrated} when calibrated.");
        var hidden = result.Features.Count - shown.Length;
        string[] more = hidden > 0 ? [$"{hidden} more features: add --all or --out."] : [];
        foreach (var note in result.Notes.Concat(more).Append("One section says nothing about differences between animals or patients."))
        {
            Row("Note", note);
        }

        console.Write(summary);
    }

    private static Table Features(FeatureComparison[] features, bool isPair)
    {
        (string Name, Func<FeatureComparison, string> Cell)[] columns =
        [
            ("m/z", feature => $"{feature.Mz:0.0000}"),
            ("Effect", feature => $"{feature.CalibratedEffect:G3}"),
            ("Error", feature => $"{feature.CalibratedStandardError:G2}"),
            ("Calibrated p", feature => feature.Outcome == FeatureOutcome.Constant ? "constant" : P(feature.CalibratedP)),
            ("Calibrated q", feature => P(feature.CalibratedQ)),
            ("CAR q", feature => feature.Outcome == FeatureOutcome.LambdaAtBound ? "λ at bound" : P(feature.CarQ)),
            ("Distance", feature => $"{feature.Distance}"),
            ("t-test q", feature => P(feature.TTestQ)),
        ];
        columns = isPair ? columns : [columns[0], .. columns[3..]];
        var table = new Table().Border(TableBorder.Simple)
            .AddColumns([.. columns.Select(column => new TableColumn(column.Name).RightAligned())]);
        Array.ForEach(features, feature => table.AddRow(columns.Select(column => new Text(column.Cell(feature)).RightJustified())));
        return table;
    }

    private static string P(double? p) => p switch { < 1e-300 => "< 1e-300", < 0.001 => $"{p:0.0e0}", _ => $"{p:0.000}" };
}
