using System.Text.Json;
using MsiMonitor.Checks;

namespace MsiMonitor.Reports.Sections;

internal static class MethodsSection
{
    private const int FilesListed = 20;

    private static readonly (string, string?) Mcr =
        ("MCR-ALS", $"Bedia, Tauler and Jaumot 2017, with up to {RunStudy.McrComponents} components, started by SIMPLISMA.");

    public static void Write(Section section, ReportRequest request, IReadOnlyList<Provenance> runs) => Write(section, request, runs,
    [
        Features(RunStudy.MaxFeatures),
        ("Maps and curves", "Grey has no value. A colour scale leaves out extreme pixels, which take its end colours. "
            + "A curve over time shows medians of whole raster lines."),
        ("Tissue and background", "As the checks' model of the section labels them. Images are scored on the tissue alone."),
        ("Image quality", "madSTD over 11 × 11 windows (Palmer et al. 2015), spatial chaos (Alexandrov and Bartels 2013), and Moran's I "
            + "within 2 pixels. Quality is a ridge fit to the expert ratings of Palmer et al., held between bounds that follow "
            + "Moran's I beyond chance."),
        ("Autocorrelation", "Moran's I under randomisation, and Pearson's r between spectra, with 10,000 random pairs as the baseline."),
        ("Regions", "Logarithms, after normalising each pixel to the sum of the tested features; CAR at growing distances, chosen by AIC "
            + "(Cassese et al. 2016); generalised least squares with a smooth field and pixel noise; "
            + "q-values by Benjamini and Hochberg."),
        ("Linear Poisson model", $"Tar et al. 2020, with up to {PoissonSection.MaxComponents} components, "
            + $"{PoissonSection.Restarts} restarts and MAX SEP."),
        Mcr,
        .. runs.Select(run => ($"Checks of {run.Name}", (string?)Changed(run.Settings))),
    ]);

    public static void WriteJoint(Section section, ReportRequest request, IReadOnlyList<Provenance> runs) =>
        Write(section, request, runs, [Features(RunStudy.McrFeatures), Mcr]);

    private static void Write(Section section, ReportRequest request, IReadOnlyList<Provenance> runs, (string, string?)[] methods)
    {
        section.Data = new { request.Seed, Runs = runs };
        var software = $"MsiMonitor {request.Version}, on {request.CreatedAt.UtcDateTime:yyyy-MM-dd HH:mm} UTC, with seed {request.Seed}";
        section.Facts([("Software", software), .. methods]);
        var files = runs.SelectMany(run => run.Files).Distinct().ToArray();
        section.List(
            ["Input", "Bytes", "SHA-256"], files.Take(FilesListed).Select(file => new[] { file.Name, $"{file.Bytes:N0}", file.Sha256 }));
        var unlisted = files.Length > FilesListed ? $", and the checksums of all {files.Length:N0} input files" : "";
        section.Say($"report.json holds every setting{unlisted}.");
    }

    private static (string, string?) Features(int most) => ("Features", "Spectra are aligned in mass, and the peaks found in 1% of the "
        + $"pixels are grouped; the strongest {most:N0} are kept. A peak table keeps its columns. Every pixel is used.");

    private static string Changed(CheckOptions options)
    {
        var defaults = JsonSerializer.SerializeToElement(new CheckOptions(), JsonSerializerOptions.Web);
        var changed = JsonSerializer.SerializeToElement(options, JsonSerializerOptions.Web).EnumerateObject()
            .Where(setting => !JsonElement.DeepEquals(setting.Value, defaults.GetProperty(setting.Name)))
            .Select(setting => $"{setting.Name} = {setting.Value.GetRawText()}")
            .ToArray();
        return changed.Length == 0 ? "The default settings." : $"The default settings, except {string.Join("; ", changed)}.";
    }
}
