using System.Globalization;
using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Checks;
using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class MatrixSection
{
    private const int IonsListed = 12;
    private const double RareShare = 0.05;

    public static void Write(Section section, RunStudy study)
    {
        var (table, all) = (study.Table, new CleanedTable(study.Table));
        var obstacle = study.Margin is null ? "No background was found beside the section"
            : study.Input.Corners is null && all.WhyNotMatrix(study.Margin) is { } reason ? $"The background {reason}"
            : null;
        var margin = obstacle is null ? study.Margin : null;
        var cleaned = margin is not null ? all.SubtractMatrix(margin)
            : study.Matrix is { } matrix ? all.SubtractMatrix(matrix, study.Naming)
            : null;
        int[] ions = [.. all.Columns.Except(cleaned?.Columns ?? all.Columns).OrderByDescending(i => study.MeanSpectrum[i])];
        section.Say((margin, ions.Length) switch
        {
            ({ } bare, _) => $"{bare.IsMatrix.Count(isBare => isBare):N0} pixels lie "
                + (study.Input.Corners is null ? "beside the section" : "in the corners that were marked as bare")
                + $". The {ions.Length} features that are stronger there than on the sample count as matrix.",
            (_, > 0) => $"{obstacle}, so only the {ions.Length} listed ions of {study.Matrix!.Name} count as matrix.",
            _ when study.Matrix is null => $"{obstacle}, and the matrix is not named, so its share cannot be measured.",
            _ => $"{obstacle}, and no listed ion of {study.Matrix.Name} is present, so the matrix's share cannot be measured.",
        });
        if (ions.Length > 0)
        {
            ShowIons(section, study, ions);
        }

        var floor = double.Parse($"{study.Survey.Peaks.Select(peak => peak.Intensity).Quantile(0.1):G3}", CultureInfo.InvariantCulture);
        var (rare, peaks) = (Math.Max(2, (int)Math.Ceiling(RareShare * table.Rows)), (double)Math.Max(1, all.CountPeaks()));
        CleanedTable?[] filters = [all.DropBelow(floor), all.DropRare(rare), all.DropScattered(rare, 1.5), cleaned];
        string[] targets = [$"Peaks below {floor.Short()}, the weakest tenth", $"Features in fewer than {rare:N0} pixels",
            "The same, unless two of those pixels touch", "The matrix's features"];
        var steps = filters.OfType<CleanedTable>().Select(filtered => filtered.Steps[^1]).ToArray();
        section.Data = new
        {
            Ions = ions.Select(i => table.Mz[i]).ToArray(),
            MarginPixels = study.Margin?.IsMatrix.Count(isBare => isBare),
            Filters = steps
        };
        section.Say($"What each filter of the clean command would remove by itself from the {table.Features:N0} features. "
            + "None is applied in this report.");
        section.List(["Filter", "Would remove", "Features", "Peaks"], steps.Zip(targets, (step, target) =>
            new[] { step.Step, target, $"{step.FeaturesRemoved:N0}", $"{step.PeaksRemoved:N0} ({step.PeaksRemoved / peaks:0.0%})" }));
    }

    private static void ShowIons(Section section, RunStudy study, int[] ions)
    {
        var (table, pixels, total) = (study.Table, study.Survey.Pixels, study.MeanSpectrum.Sum());
        double[] share = [.. pixels.Select((_, row) => 100.0 * ions.Sum(i => table[row, i]) / table.Row(row).ToArray().Sum())];
        section.Show(
            study.Margin is { } margin
                ? study.Maps.DrawClasses(
                    "Matrix region", "It should hold no tissue.", ["bare matrix"], "sample", row => margin.IsMatrix[row] ? 0 : -1)
                : null,
            study.Maps.Draw(
                "The matrix's share", "Tissue suppresses the matrix, so it should be darker.", "% of signal", row => share[row]),
            new Chart("Spectrum", "Median share, %", fromZero: true).Along(study.Survey, row => share[row])
                .Draw("The matrix's share over time", "It follows the section's width; a slow fall may be sublimation."));
        section.List(
            ["Matrix ion, m/z", "Listed as", "Share of all signal"],
            ions.Take(IonsListed).Select(i => new[]
            {
                study.Listed(table.Mz[i]), study.MatrixIonAt(table.Mz[i])?.Label ?? "", $"{study.MeanSpectrum[i] / total:0.0%}",
            }));
    }
}
