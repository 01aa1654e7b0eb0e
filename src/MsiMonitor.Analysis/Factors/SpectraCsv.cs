using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Factors;

/// <summary>Components' spectra as a table of mz, c1, c2 and so on.</summary>
internal static class SpectraCsv
{
    public static IEnumerable<string> Names(string prefix, int count) => Enumerable.Range(1, count).Select(k => $"{prefix}{k}");

    public static void Write(string path, double[] mz, double[][] spectra) => CsvWriter.Write(
        path,
        ["mz", .. Names("c", spectra.Length)],
        mz.Select((mass, i) => spectra.Select(spectrum => (object?)spectrum[i]).Prepend(mass)));
}
