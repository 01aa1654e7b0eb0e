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
        var cleaned = study.Margin is { } margin ? all.SubtractMatrix(margin)
            : study.Matrix is { } matrix ? all.SubtractMatrix(matrix, study.Naming)
            : null;
        int[] ions = [.. all.Columns.Except(cleaned?.Columns ?? all.Columns).OrderByDescending(i => study.MeanSpectrum[i])];
        section.Say((study.Margin, ions.Length) switch
        {
            ({ } bare, _) => $"{bare.IsMatrix.Count(isBare => isBare):N0} pixels lie "
                + (study.Input.Corners is null ? "beside the section" : "in the corners that were marked as bare")
                + $". The {ions.Length} features that are stronger there than on the sample count as matrix.",
            (_, > 0) => $"No pixel lies beside the section, so only the {ions.Length} listed ions of {study.Matrix!.Name} count as matrix.",
            _ => "No pixel lies beside the section and no listed matrix ion is in range, so the matrix's share cannot be measured.",
        });
        if (ions.Length > 0)
        {
            ShowIons(section, study, ions);
        }

        var (floor, rare) = (study.Survey.Peaks.Select(peak => peak.Intensity).Quantile(0.1), (int)Math.Ceiling(RareShare * table.Rows));
        CleanedTable?[] filters = [all.DropBelow(double.Parse($"{floor:G3}", CultureInfo.InvariantCulture)), all.DropRare(rare),
            all.DropScattered(rare, 1.5), cleaned];
        var steps = filters.OfType<CleanedTable>().Select(filtered => filtered.Steps[^1]).ToArray();
        section.Data = new
        {
            Ions = ions.Select(i => table.Mz[i]).ToArray(),
            MarginPixels = study.Margin?.IsMatrix.Count(isBare => isBare),
            Filters = steps
        };
        section.Say($"What each filter of the clean command would remove by itself, at the peaks' 10th percentile and {RareShare:0%} of "
            + "the pixels. None is applied in this report.");
        section.List(["Filter", "Effect"], steps.Select(step => new[] { step.Step, step.Summary }));
    }

    private static void ShowIons(Section section, RunStudy study, int[] ions)
    {
        var (table, pixels, total) = (study.Table, study.Survey.Pixels, study.MeanSpectrum.Sum());
        double[] share = [.. pixels.Select((_, row) => 100.0 * ions.Sum(i => table[row, i]) / table.Row(row).ToArray().Sum())];
        section.Show(
            study.Margin is { } margin
                ? study.Maps.Draw("Matrix region", "Yellow pixels are bare matrix.", "bare", row => margin.IsMatrix[row] ? 1 : 0, (0, 1))
                : null,
            study.Maps.Draw(
                "The matrix's share", "Tissue suppresses the matrix, so it should be dark.", "% of signal", row => share[row], (0, 100)),
            new Chart("Spectrum", "Median share, %", fromZero: true).Along(study.Survey, row => share[row])
                .Draw("The matrix's share over time", "It follows the section's width; a slow fall may be sublimation."));
        section.List(
            ["Matrix ion, m/z", "Listed as", "Share of all signal"],
            ions.Take(IonsListed).Select(
                i => new[] { table.Mz[i].AsMz(), study.MatrixIonAt(table.Mz[i])?.Label ?? "", $"{study.MeanSpectrum[i] / total:0.0%}" }));
    }
}
