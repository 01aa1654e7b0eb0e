using MsiMonitor.Analysis.Factors;
using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class PoissonSection
{
    public const int Features = 100, MaxComponents = 10, Restarts = 3;

    private const double SmallestP = 6;

    public static void Write(Section section, RunStudy study)
    {
        var table = study.ForUnmixing(Features);
        var options = new PoissonOptions { MaxComponents = MaxComponents, Restarts = Restarts, Seed = study.Seed };
        var result = LinearPoisson.Train(table, options, null, study.Cancellation);
        var (model, checks) = (result.Model, result.Checks);
        section.Data = new
        {
            model.Components,
            result.Scale,
            result.RejectedShare,
            Trusted = result.IsTrusted,
            SelfChecks = checks,
            OrderCurve = result.Curve,
        };
        section.Tables["lpm-spectra.csv"] = result.ToStored().Write;
        section.Tables["lpm-pixels.csv"] = Tabulate(table with { Values = [] }, result);
        section.Say($"{model.Components} components describe the run, and one count is an intensity of {result.Scale.Short()}."
            + $"{study.Restriction(Features)} {string.Join(' ', result.Notes)}");
        section.Blocks.Add(new Paragraph(result.Trust, result.IsTrusted ? null : Severity.Warning));
        section.Show(
            new Chart("Components", "χ²/df, intensity", fromZero: true)
                .Line(result.Curve.Select(p => ((double)p.Components, (double?)p.Chi2PerDf)))
                .Mark(model.Components, "chosen")
                .Draw("Model order", "The curve levels off where further components fit only noise."),
            new Chart("Modelled counts", "Spread of the residuals", logX: true, logY: true)
                .Line((checks?.Spread ?? []).Select(point => (point.Level, (double?)Math.Sqrt(point.Level))), "Poisson")
                .Dots((checks?.Spread ?? []).Select(point => (point.Level, (double?)point.Spread)), "Observed")
                .Draw("Bland-Altman check", $"The slope is {checks?.SpreadExponent.Short()}, where counting noise gives 0.5."),
            Chart.Histogram(
                "The pixels' p-values", "Flat if the model holds.", "p", "Pixels", (result.Errors?.P ?? []).Select(p => (double?)p)),
            PMap(study, "Goodness of fit", result));
        section.Facts(
            ("Pulls in simulation",
                checks?.PullMean is null ? null : $"mean {checks.PullMean:0.00}, width {checks.PullWidth:0.00}; should be 0 and 1"),
            ("Null p-values in simulation",
                checks?.NullDistance is null ? null : $"{checks.NullDistance:0.00} from flat; should be under 0.1"));
        for (var k = 0; k < model.Components; k++)
        {
            ShowComponent(section, study, result, k);
        }
    }

    public static void WriteTest(Section section, RunStudy study)
    {
        var options = new PoissonOptions { Seed = study.Seed };
        var reference = study.Input.Reference!();
        var test = LinearPoisson.Apply(study.Table, reference, null, options, study.Cancellation);
        var misfit = reference.Scale is null ? (double?)null : test.Chi2PerDf;
        section.Data = new { Chi2PerDf = misfit, test.RejectedShare, Trusted = test.IsTrusted };
        section.Say((misfit is null
            ? "The reference model lacks its spectra.json, and so its scale. Only pixels that differ from the rest of the run can show. "
            : $"Against the reference model, χ²/df is {misfit.Short()}, where an unchanged sample gives 1. ")
            + $"{test.Trust} {string.Join(' ', test.Notes)}");
        section.Show(PMap(study, "Pixels against the reference", test));
    }

    private static void ShowComponent(Section section, RunStudy study, PoissonResult result, int k)
    {
        var (maps, spectrum, amounts) = (study.Maps, result.Model.Spectra[k], result.Model.Amounts);
        double[] Column(TiledMatrix values) => [.. Enumerable.Range(0, values.Rows).Select(row => (double)values[row, k])];

        // In a pixel of a few counts the error can be boundless, and must not decide the scale.
        Figure ErrorMap(double[] errors, double limit) => maps.Draw(
            $"Error {k + 1}",
            "One standard deviation of that quantity; grey where it exceeds the quantity's whole scale.",
            "intensity",
            row => errors[row] <= limit ? errors[row] : double.NaN,
            (0, errors.Where(error => error <= limit).Quantile(0.95)));

        section.Show(
            new Chart("m/z", "Share of counts", fromZero: true).Spectrum(result.Mz, spectrum)
                .Draw($"Component {k + 1}", $"Main peaks: {MainPeaks(study, result.Mz, spectrum)}."),
            maps.Draw($"Quantity {k + 1}", "How much of it each pixel holds.", "intensity", row => amounts[row, k]),
            result.Errors?.Deviations is { } deviations ? ErrorMap(Column(deviations), MapPicture.Top(Column(amounts))) : null);
    }

    private static string MainPeaks(RunStudy study, double[] mz, double[] spectrum) =>
        string.Join("; ", mz.Zip(spectrum).OrderByDescending(peak => peak.Second).Take(3).Select(peak => study.Listed(peak.First)));

    private static Action<string> Tabulate(FeatureTable pixels, PoissonResult result) =>
        path => PoissonFiles.WritePixels(path, pixels, result);

    private static Figure? PMap(RunStudy study, string title, PoissonResult result) =>
        result.Errors is not { P: var p } ? null : study.Maps.Draw(
            title,
            $"Yellow pixels are not explained; {result.RejectedShare:0.0%} have p < 0.01.",
            "-log10 p",
            row => -Math.Log10(p[row]),
            (0, SmallestP));
}
