using MsiMonitor.Analysis.Factors;
using MsiMonitor.Analysis.Factors.Mcr;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Checks;
using MsiMonitor.Reports.Figures;
using MsiMonitor.Spectra;

namespace MsiMonitor.Reports.Sections;

internal static class McrSection
{
    private const int PeaksNamed = 3;

    public static void Write(Section section, RunStudy study)
    {
        var table = study.Table with { Mz = [.. study.Strongest(RunStudy.McrFeatures).Select(i => study.Table.Mz[i])], Values = [] };
        Show(section, table with { Runs = [table.Runs[0] with { Header = study.Survey.Header }] }, study.Mcr, study.Matrix,
            study.Restriction(RunStudy.McrFeatures), study.Listed);
    }

    /// <param name="checks">The first run's, whose tolerance and matrix stand for all.</param>
    public static void WriteJoint(Section section, ReportRequest request, CheckOptions checks, CancellationToken cancellation)
    {
        Func<SpectrumReader>[] runs = [.. request.Runs.Select(run => run.Open)];
        var table = FeatureTableBuilder.Build(runs, RunStudy.Features(checks, RunStudy.McrFeatures), null, cancellation);
        table = table with { Runs = [.. table.Runs.Zip(request.Runs, (run, input) => run with { Header = input.Named(run.Header) })] };
        var result = RunStudy.Resolve(table, request.Seed, cancellation);
        var matrix = MatrixLibrary.Named(checks.Matrix ?? table.Runs[0].Header.Matrix ?? "");
        var remarks = string.Join(' ', [$" It uses the runs' {table.Features} strongest features.", .. table.Notes]);
        Show(section, table with { Values = [] }, result, matrix, remarks, Numbers.AsMz);
        section.List(
            ["Share of component", .. SpectraCsv.Names("", result.Model.Components)],
            result.Runs.Select(string[] (run) => [run.Run, .. run.Shares.Select(share => $"{share:0%}")]));
    }

    /// <param name="table">Without its values, which the report need not keep.</param>
    private static void Show(
        Section section, FeatureTable table, McrResult result, MaldiMatrix? matrix, string remark, Func<double, string> listed)
    {
        var model = result.Model;
        KnownIon[] known = [.. Identification.IonsOf(matrix, table.Runs[0].Header.Polarity)];
        var peaks = Array.ConvertAll(model.Spectra, spectrum => Identification.Describe(table.Mz, spectrum, known, Tolerance.Ppm(10)));
        section.Data = new { model.Components, result.R2, result.SingularValues, result.Runs, MainPeaks = peaks };
        section.Tables["mcr-spectra.csv"] = path => SpectraCsv.Write(path, table.Mz, model.Spectra);
        section.Tables["mcr-pixels.csv"] = path => McrFiles.WritePixels(path, table, model);
        section.Say($"{model.Components} components explain {result.R2:0.0%} of the sum of squares, after TIC normalisation.{remark} "
            + string.Join(' ', result.Notes));
        section.Show(new Chart("Component", "Singular value", logY: true)
            .Line(result.SingularValues.Select((value, i) => (i + 1.0, value > 0 ? value : (double?)null)), marked: true)
            .Mark(model.Components, "chosen")
            .Draw("Singular values", "Components beyond the bend are mostly noise."));

        Maps[] maps = [.. table.Runs.Select(run => new Maps(run.Header, table.Pixels[run.FirstRow..(run.FirstRow + run.Rows)]))];
        var width = maps.Length == 1 ? FigureWidth.TwoThirds : FigureWidth.Third;
        for (var k = 0; k < model.Components; k++)
        {
            var top = MapPicture.Top(Enumerable.Range(0, table.Rows).Select(row => (double)model.Amounts[row, k]));
            var main = peaks[k].Take(PeaksNamed)
                .Select(peak => listed(peak.Mz) + (peak.Candidates is [var name, ..] ? $", tentatively {name.Name}" : ""));
            section.Show(
            [
                new Chart("m/z", "Weight", fromZero: true).Spectrum(table.Mz, model.Spectra[k])
                    .Draw($"Component {k + 1}", $"Main peaks: {string.Join("; ", main)}.", width),
                .. table.Runs.Select((run, r) => maps[r].Draw(
                    $"Component {k + 1} in {run.Header.Name}",
                    $"It holds {result.Runs[r].Shares[k]:0%} of the signal.",
                    "intensity",
                    row => model.Amounts[run.FirstRow + row, k],
                    (0, top))),
            ]);
        }
    }
}
