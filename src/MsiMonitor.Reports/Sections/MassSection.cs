using MsiMonitor.Checks;
using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class MassSection
{
    public static void Write(Section section, RunStudy study)
    {
        var run = study.Survey.Assessment;
        if (run.Overall.MassDriftPpm is null || study.CloseLook.References is not [_, ..] ions)
        {
            var check = run.Checks.First(check => check.Check == "mass-drift");
            throw new NotComputableException(check.Value is null ? check.Detail : "no strong, isolated peak recurs in the tissue.");
        }

        var summaries = ions.Select(Summarise).ToArray();
        section.Data = summaries;
        section.Say(ions.Any(ion => ion.IsKnown)
            ? "Known ions are held against their calculated m/z. The others show only drift, from where they lay at the start."
            : "No matrix ion or lock mass is known here, so these peaks show drift from the start of the run, and not accuracy.");
        section.List(
            ["m/z", "Against", "In pixels", "Median, ppm", "Spread, ppm", "Resolving power"],
            summaries.Select((ion, i) => new[]
            {
                ion.Mz.AsMz() + (ions[i].FollowsRaster ? RunStudy.RasterMark : ""),
                ion.IsKnown ? "its formula" : "the start", $"{ion.Presence:0%}", ion.MedianPpm.Short(),
                ion.SpreadPpm.Short(),
                ion.ResolvingPower.Short(),
            }));

        var errors = new Chart("Spectrum", "Median error, ppm").SpanningAtLeast(4);
        var powers = new Chart("Spectrum", "m/z over FWHM", fromZero: true);
        foreach (var ion in ions)
        {
            errors.Along(study.Survey, row => ion.ErrorPpm[row], $"{ion.Mz:0.00}");
            powers.Along(study.Survey, row => ion.ResolvingPower[row], $"{ion.Mz:0.00}");
        }

        var resolution = powers.Draw("Resolving power over time", "A fall means that peaks grow wider.", FigureWidth.Full);
        section.Show(
            errors.Draw("Mass error over time", "Lines that move together are the instrument's drift.", FigureWidth.Full), resolution);

        // Every map spans as many ppm, about its own median, so that their patterns can be compared.
        double[] centres = [.. summaries.Select(ion => ion.MedianPpm ?? 0)];
        var reach = ions.SelectMany((ion, i) => ion.ErrorPpm.Where(double.IsFinite).Select(ppm => Math.Abs(ppm - centres[i])))
            .Quantile(0.98);
        section.Show(ions.Select((ion, i) => study.Maps.Draw(
            $"Mass error of m/z {ion.Mz.AsMz()}",
            "A pattern that follows the tissue points to its height or charge.",
            "ppm",
            row => ion.ErrorPpm[row],
            (centres[i] - reach, centres[i] + reach))));
        if (resolution is null)
        {
            section.Say("Resolving power cannot be measured, because the spectra are centroids without peak widths.");
        }
    }

    private static IonSummary Summarise(ReferenceTrace ion)
    {
        var errors = Array.FindAll(ion.ErrorPpm, double.IsFinite);
        var (median, spread) = Robust.MedianAndSpread(errors);
        var presence = (double)errors.Length / ion.ErrorPpm.Length;
        return new(ion.Mz, ion.IsKnown, presence, median.NullIfNaN(), spread.NullIfNaN(), ion.ResolvingPower.MedianOf(p => p));
    }

    private sealed record IonSummary(
        double Mz, bool IsKnown, double Presence, double? MedianPpm, double? SpreadPpm, double? ResolvingPower);
}
