using MsiMonitor.Analysis.Regions;
using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class RegionSection
{
    private const int Features = 200;
    private const int Segments = 3;
    private const int Listed = 10;
    private const string AgainstMatrix = "tissue and background";

    public static void Write(Section section, RunStudy study)
    {
        var (map, origin, isDerived) = ChooseRegions(section, study);
        var table = study.Table.Select([.. study.Strongest(Features).Union(ListedMatrixIons(study)).Order()]);
        var result = RegionComparison.Run(table, map, new ComparisonOptions { Seed = study.Seed }, null, study.Cancellation);
        (section.Data, var found) = (new { Origin = origin, DescriptiveOnly = isDerived, Comparison = result }, result.Discoveries);
        section.Tables["comparison.csv"] = Tabulate(result);
        var regions = string.Join(", ", result.Regions.Select(region => $"{region.Name} ({region.Pixels:N0} pixels)"));
        var advice = isDerived ? "" : ", which is the one to trust";
        section.Say($"The regions are {origin}: {regions}. Of {found.Tested} features, {found.Calibrated} differ by the calibrated test"
            + $"{advice}; CAR claims {found.Car} and the t-test {found.TTest} (q ≤ 0.05).{study.Restriction(Features)} "
            + string.Join(' ', result.Notes));
        section.Warn(
            (isDerived ? "These regions were derived from the same data, so the p-values only describe them, and prove nothing. " : "")
            + "One section says nothing about differences between animals or patients.");
        ShowFigures(section, study, map, result);

        // Among more than two regions there is no one effect.
        string[] effects = result.Regions is [var first, var second] ? [$"Mean ln({second.Name} / {first.Name})", "Calibrated effect"] : [];
        string[] header = ["m/z", .. effects, "Calibrated q", "CAR q", "t-test q"];
        string[] Effects(FeatureComparison f) => effects is [] ? [] : [(f.Means[1] - f.Means[0]).Short(), f.CalibratedEffect.Short()];
        string[] Row(FeatureComparison f) => [study.Listed(f.Mz), .. Effects(f), P(f.CalibratedQ), P(f.CarQ), P(f.TTestQ)];
        section.Say("The clearest differences."
            + (effects is [] ? "" : " The calibrated effect is the log ratio once smooth variation across the section is allowed for."));
        section.List(header, result.ClearestFirst().Take(Listed).Select(Row));
        var controls = result.Features.Where(feature => study.MatrixIonAt(feature.Mz) is not null).ToArray();
        section.Say(controls.Length == 0 ? "No listed matrix ion is at hand as a negative control."
            : origin == AgainstMatrix ? "The matrix ions are no negative controls here, since they must differ between tissue and "
                + "background."
            : "Matrix ions are negative controls between two kinds of tissue: a difference in them is suppression or normalisation, "
                + "not biology.");
        section.List(header, controls.Select(Row));
    }

    private static string P(double? p) => p < 1e-300 ? "< 1e-300" : p.Short();

    private static Action<string> Tabulate(ComparisonResult result) => path => ComparisonCsv.Write(path, result);

    private static IEnumerable<int> ListedMatrixIons(RunStudy study) =>
        Enumerable.Range(0, study.Table.Features).Where(i => study.MatrixIonAt(study.Table.Mz[i]) is not null);

    private static (RegionMap Map, string Origin, bool IsDerived) ChooseRegions(Section section, RunStudy study)
    {
        var pixels = study.Table.Pixels;
        RegionMap Derive(Func<int, string?> name)
        {
            var map = new RegionMap(study.Survey.Header.Name);
            foreach (var row in Enumerable.Range(0, pixels.Length).Where(row => name(row) is not null))
            {
                map.Add(pixels[row], name(row)!);
            }

            return map;
        }

        var own = study.Input.Regions(pixels);
        if (own is { Names.Count: < 2 })
        {
            section.Warn("The user's regions are not used, because a comparison takes at least two.");
        }

        return own is { Names.Count: > 1 } ? (own, "the user's", false)
            : RegionMap.OfAcquisition(study.Table) is { Names.Count: > 1 } acquired ? (acquired, "those of the acquisition", false)
            : study.Margin is { } margin ? (Derive(row => margin.IsMatrix[row] ? "matrix" : "tissue"), AgainstMatrix, true)
            : pixels.Length < RunStudy.FewestToUnmix || study.Mcr.Model.Components < 2
                ? throw new NotComputableException("no regions are given, and the run is too small or too uniform to divide.")
            : (Derive(Segment(study)), "the pixels in which each main MCR-ALS component stands out most", true);
    }

    private static Func<int, string?> Segment(RunStudy study)
    {
        var model = study.Mcr.Model;
        var totals = model.Totals(0, model.Amounts.Rows);
        return row => Enumerable.Range(0, Math.Min(Segments, model.Components)).MaxBy(k => model.Amounts[row, k] / totals[k]) is var most
            && model.Amounts[row, most] > 0 ? $"component {most + 1}" : null;
    }

    private static void ShowFigures(Section section, RunStudy study, RegionMap map, ComparisonResult result)
    {
        static double Log(double? p) => -Math.Log10(Math.Max(p ?? double.NaN, 1e-300));

        // A p-value that underflows would be a flat line at the top of the chart.
        var names = result.Regions.Select(region => region.Name).ToList();
        var shown = result.ClearestFirst().Where(feature => feature.TTestP > 1e-300).ToArray();
        var byDistance = new Chart("Distance, pixels", "-log10 p of CAR", fromZero: true);
        foreach (var feature in result.ClearestFirst().Where(feature => feature.CarPByDistance.All(p => p > 1e-300)).Take(3))
        {
            var points = result.Distances.Zip(feature.CarPByDistance, (step, p) => ((double)step.Distance, (double?)Log(p)));
            byDistance.Line(points, $"{feature.Mz:0.00}", marked: true);
        }

        var top = shown.Select(feature => Log(feature.TTestP)).DefaultIfEmpty(double.NaN).Max();
        var beyond = result.Features.Count(feature => feature.TTestP <= 1e-300);
        var omission = beyond == 0 ? "" : $" The {beyond} with p < 1e-300 are left out.";
        section.Show(
            study.Maps.DrawClasses(
                "The regions", "The pixels that are compared.", names, "not compared", row => names.IndexOf(map[study.Table.Pixels[row]]!)),
            shown is [] ? null : new Chart("-log10 p of the t-test", "-log10 p", fromZero: true)
                .Dots(shown.Select(feature => (Log(feature.TTestP), (double?)Log(feature.CarP))), "CAR")
                .Dots(shown.Select(feature => (Log(feature.TTestP), (double?)Log(feature.CalibratedP))), "Calibrated")
                .Diagonal(top)
                .Draw("What autocorrelation takes away", $"Dots far below the line were the t-test's false confidence.{omission}"),
            byDistance.Draw(
                "p against distance", $"The clearest features with p > 1e-300. CAR uses no distance beyond {result.MaxDistance}."));
    }
}
