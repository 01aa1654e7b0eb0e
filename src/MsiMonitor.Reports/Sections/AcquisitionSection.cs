using System.Numerics.Tensors;
using System.Text.Json;
using MsiMonitor.Reports.Figures;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Reports.Sections;

internal static class AcquisitionSection
{
    public static void Write(Section section, RunStudy study)
    {
        var (survey, pixels, maps) = (study.Survey, study.Survey.Pixels, study.Maps);
        WriteFacts(section, survey);
        section.Tables["pixels.csv"] = path => CsvWriter.Write(
            path,
            ["spectrum", "x", "y", "tic", "peaks", "basePeakMz"],
            pixels.Select(object?[] (p) => [p.Index, p.Pixel.X, p.Pixel.Y, p.Tic, p.Peaks, p.BasePeakMz]));
        section.Show(
            maps.Draw(
                "Total ion current", "Edges that follow the raster, not the tissue, are the instrument's.", "TIC", row => pixels[row].Tic),
            maps.Draw("Peak count", "Tissue usually gives more peaks than bare matrix.", "peaks", row => pixels[row].Peaks),
            maps.DrawSpread("Base peak", "Areas of one colour share their strongest ion.", "m/z", row => pixels[row].BasePeakMz),
            maps.Draw("Pixel order", "Whatever changes along this gradient may be time, not place.", "spectrum", row => pixels[row].Index,
                (0, pixels[^1].Index)),
            new Chart("Spectrum", "Median peaks", fromZero: true).Along(study.Survey, row => pixels[row].Peaks)
                .Draw("Peak count over time", "A steady fall means that weak ions are being lost."),
            new Chart("Spectrum", "Median base peak m/z").Along(study.Survey, row => pixels[row].BasePeakMz)
                .Draw("Base peak over time", "It jumps where the raster passes between matrix and tissue."),
            Chart.Histogram("TIC of the pixels", "Two humps are two kinds of pixel, often matrix and tissue.", "log10 TIC", "Pixels",
                pixels.Select(p => (double?)Math.Log10(p.Tic))),
            Chart.Histogram(
                "Peak intensities",
                $"A sample of {survey.Peaks.Count:N0} peaks. A cliff on the left is the detection threshold.",
                "log10 intensity",
                "Peaks",
                survey.Peaks.Select(peak => (double?)Math.Log10(peak.Intensity))),
            Chart.Histogram(
                "Peak masses", "Where in the range that sample lies.", "m/z", "Peaks", survey.Peaks.Select(peak => (double?)peak.Mz)));
        var examples = study.CloseLook.Examples.OrderBy(example => TensorPrimitives.Sum<double>(example.Spectrum.Intensity));
        section.Show(examples.Select(example => new Chart("m/z", "Intensity", fromZero: true)
            .Spectrum(example.Spectrum.Mz.ToArray(), example.Spectrum.Intensity.ToArray(), example.Spectrum.IsProfile)
            .Draw($"{example.Label} spectrum", $"As stored, at {example.Spectrum.Pixel}.")));
        var highest = study.Table.Mz[study.Strongest(1)[0]];
        section.Show(new Chart("m/z", "Mean intensity", fromZero: true).Spectrum(study.Table.Mz, study.MeanSpectrum)
            .Draw("Mean spectrum", $"{study.Table.Features} features over all pixels; the strongest is m/z {highest.AsMz()}.",
                isWide: true));
    }

    /// <summary>"laserPowerPercent" becomes "Laser power percent".</summary>
    private static string InWords(string name) =>
        char.ToUpperInvariant(name[0]) + JsonNamingPolicy.KebabCaseLower.ConvertName(name)[1..].Replace('-', ' ');

    private static void WriteFacts(Section section, RunSurvey survey)
    {
        var (header, run) = (survey.Header, survey.Assessment);
        section.Data = new { Header = header with { Features = null }, survey.IsProfile, survey.Telemetry };
        section.Facts(
        [
            ("Sample", header.Sample),
            ("Instrument", string.Join(", ", new[] { header.Instrument, header.SerialNumber }.OfType<string>())),
            ("Started", header.StartedAt is { } start ? $"{start.UtcDateTime:yyyy-MM-dd HH:mm} UTC" : null),
            ("Polarity", header.Polarity == Polarity.Unknown ? null : header.Polarity.ToString().ToLowerInvariant()),
            ("Matrix", header.Matrix ?? run.Matrix),
            ("Pixel size", header.PixelSizeMicrons is { } size ? $"{size.Short()} µm" : null),
            ("Spectra", $"{run.Spectra:N0} {(survey.IsProfile ? "profiles" : "centroided")}, {run.UnreadableSpectra:N0} unreadable"),
            ("Empty pixels", $"{run.Overall.EmptyShare:0.0%}"),
            ("m/z range", run.MzMin is null ? null : $"{run.MzMin:0.00} to {run.MzMax:0.00}"),
            ("Median TIC on tissue", run.Overall.MedianTic.Short()),
            ("Peaks in a tissue pixel", run.Overall.PeaksPerPixel.Short()),
            .. survey.Telemetry.Select(reading => (InWords(reading.Key), (string?)reading.Value.Short())),
            ("Notes", string.Join(' ', run.Notes)),
        ]);
    }
}
