using System.Numerics.Tensors;
using System.Text.Json;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports.Figures;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Reports.Sections;

internal static class AcquisitionSection
{
    private const int BasePeaksNamed = 4;

    /// <summary>In Da: base peaks this close are shown as one.</summary>
    private const double SameBasePeak = 0.25;

    private static readonly Dictionary<string, string> Units =
        new() { ["celsius"] = "°C", ["hz"] = "Hz", ["mbar"] = "mbar", ["percent"] = "%", ["volts"] = "V" };

    public static void Write(Section section, RunStudy study)
    {
        var (survey, pixels, maps) = (study.Survey, study.Survey.Pixels, study.Maps);
        WriteFacts(section, survey);
        section.Tables["pixels.csv"] = path => CsvWriter.Write(
            path,
            ["spectrum", "x", "y", "tic", "peaks", "basePeakMz", "label"],
            pixels.Zip(survey.Labels, object?[] (p, label) =>
                [p.Index, p.Pixel.X, p.Pixel.Y, p.Tic, p.Peaks, p.BasePeakMz, NameOf(label)]));
        section.Show(
            TicMap(maps, pixels),
            maps.Draw("Peak count", "Tissue usually gives more peaks than bare matrix.", "peaks", row => pixels[row].Peaks),
            BasePeakMap(maps, pixels),
            maps.Draw("Pixel order", "Whatever changes along this gradient may be time, not place.", "spectrum", row => pixels[row].Index,
                (0, pixels[^1].Index)),
            new Chart("Spectrum", "Median peaks", fromZero: true).Along(study.Survey, row => pixels[row].Peaks)
                .Draw("Peak count over time", "A steady fall means that weak ions are being lost."),
            new Chart("Spectrum", "Median base peak m/z").Along(study.Survey, row => pixels[row].BasePeakMz)
                .Draw("Base peak over time", "It jumps where another ion becomes the strongest along the line."),
            Chart.Histogram("TIC of the pixels", "Two humps would be two kinds of pixel.", "log10 TIC", "Pixels",
                pixels.Select(p => (double?)Math.Log10(p.Tic))),
            Chart.Histogram(
                "Peak intensities",
                $"A sample of {survey.Peaks.Count:N0} peaks. A cliff on the left is the detection threshold.",
                "log10 intensity",
                "Peaks",
                survey.Peaks.Select(peak => (double?)Math.Log10(peak.Intensity))),
            Chart.Histogram(
                "Peak masses", "Where in the mass range those peaks lie.", "m/z", "Peaks", survey.Peaks.Select(peak => (double?)peak.Mz)));
        var examples = study.CloseLook.Examples.OrderBy(example => TensorPrimitives.Sum<double>(example.Spectrum.Intensity));
        section.Show(examples.Select(example => new Chart("m/z", "Intensity", fromZero: true)
            .Spectrum(example.Spectrum.Mz.ToArray(), example.Spectrum.Intensity.ToArray(), example.Spectrum.IsProfile)
            .Draw($"{example.Label} spectrum", $"As stored, at {example.Spectrum.Pixel}.")));
        var highest = study.Table.Mz[study.Strongest(1)[0]];
        section.Show(new Chart("m/z", "Mean intensity", fromZero: true).Spectrum(study.Table.Mz, study.MeanSpectrum)
            .Draw("Mean spectrum", $"{study.Table.Features:N0} features over all pixels; the strongest is m/z {highest.AsMz()}.",
                FigureWidth.Full));
    }

    private static string? NameOf(PixelLabel label) => label == PixelLabel.NotMeasured ? null : label.ToString().ToLowerInvariant();

    /// <summary>Logarithmic where a few bright pixels would leave all others dark.</summary>
    private static Figure TicMap(Maps maps, PixelFacts[] pixels)
    {
        const string Title = "Total ion current", Reading = "Edges that follow the raster, not the tissue, are the instrument's.";
        double[] lit = [.. pixels.Select(pixel => pixel.Tic).Where(tic => tic > 0)];
        var (low, high) = (lit.Quantile(0.01), lit.Quantile(0.99));
        return high > 10 * lit.Median()
            ? maps.Draw(Title, Reading, "log10 TIC", row => Math.Log10(Math.Max(pixels[row].Tic, low)), (Math.Log10(low), Math.Log10(high)))
            : maps.Draw(Title, Reading, "TIC", row => pixels[row].Tic);
    }

    private static Figure BasePeakMap(Maps maps, PixelFacts[] pixels)
    {
        var (rest, commonest) = (pixels.Select(pixel => pixel.BasePeakMz).Where(double.IsFinite).ToList(), new List<double>());
        while (rest.Count > 0 && commonest.Count < BasePeaksNamed)
        {
            commonest.Add(rest.GroupBy(mz => Math.Round(mz, 1)).MaxBy(group => group.Count())!.Median());
            rest.RemoveAll(mz => Math.Abs(mz - commonest[^1]) <= SameBasePeak);
        }

        return maps.DrawClasses(
            "Base peak",
            "The m/z of each pixel's strongest ion, commonest first.",
            [.. commonest.Select(mz => $"{mz:0.00}")],
            "other",
            row => commonest.FindIndex(mz => Math.Abs(mz - pixels[row].BasePeakMz) <= SameBasePeak));
    }

    /// <summary>"laserPowerPercent" becomes "Laser power, %".</summary>
    private static string InWords(string name)
    {
        var words = (char.ToUpperInvariant(name[0]) + JsonNamingPolicy.KebabCaseLower.ConvertName(name)[1..]).Split('-');
        return Units.TryGetValue(words[^1], out var unit) ? $"{string.Join(' ', words[..^1])}, {unit}" : string.Join(' ', words);
    }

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
            ("On tissue", $"{run.Overall.TissueShare:0%}"),
            ("Empty pixels", $"{run.Overall.EmptyShare:0.0%}"),
            ("m/z range", run.MzMin is null ? null : $"{run.MzMin:0.00} to {run.MzMax:0.00}"),
            ("Median TIC on tissue", run.Overall.MedianTic.Short()),
            ("Peaks in a tissue pixel", run.Overall.PeaksPerPixel.Short()),
            .. survey.Telemetry.Select(reading => (InWords(reading.Key), (string?)reading.Value.Short())),
            ("Notes", string.Join(' ', run.Notes)),
        ]);
    }
}
