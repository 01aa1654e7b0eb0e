using System.Text.Json;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>A trained model: spectra.csv and, where it was written by us, the spectra.json beside it.</summary>
/// <param name="Spectra">By component and feature; each sums to 1.</param>
/// <param name="Totals">The intensity that each spectrum was learned from.</param>
internal sealed record StoredModel(double[] Mz, double[][] Spectra, double? Scale, double[]? Totals)
{
    public const int MaxComponents = 100;

    private const int FormatVersion = 1;

    /// <summary>Holds the scale. Without it a test takes the run's own, and its χ²/df no longer shows a change.</summary>
    public static string CompanionOf(string path) => Path.ChangeExtension(path, ".json");

    /// <exception cref="UnusableInputException">The file is no table of mz, c1, c2 and so on.</exception>
    public static StoredModel Read(string path)
    {
        using var csv = CsvReader.Open(path);
        var mzColumn = csv.ReadHeader("mz", "c1")[0];
        int[] columns = [.. Enumerable.Range(1, MaxComponents).Select(k => csv.IndexOf($"c{k}")).TakeWhile(column => column >= 0)];
        if (Enumerable.Range(columns.Length + 1, MaxComponents).Any(k => csv.IndexOf($"c{k}") >= 0))
        {
            throw csv.Unusable($"the components must be numbered from c1 without a gap, up to c{MaxComponents} at most");
        }

        var (rows, width) = (new List<double[]>(), csv.FilledCount);
        while (csv.Read())
        {
            csv.RequireAtMost(width);
            double[] row = [.. columns.Prepend(mzColumn).Select(csv.Number)];
            rows.Add(row.All(value => value is >= 0 and < 1e300) ? row : throw csv.Unusable("a value is missing or negative"));
        }

        var totals = columns.Select((_, k) => rows.Sum(row => row[k + 1])).ToArray();
        if (Array.IndexOf(totals, 0) is >= 0 and var empty)
        {
            throw new UnusableInputException(path, $"the spectrum c{empty + 1} is empty");
        }

        var training = ReadTraining(CompanionOf(path), columns.Length);
        double[][] spectra = [.. totals.Select((total, k) => rows.Select(row => row[k + 1] / total).ToArray())];
        return new StoredModel([.. rows.Select(row => row[0])], spectra, training?.Scale, training?.Totals);
    }

    public void Write(string path)
    {
        SpectraCsv.Write(path, Mz, Spectra);
        OutputFile.Write(
            CompanionOf(path),
            stream => JsonSerializer.Serialize(stream, new Training(FormatVersion, Scale, Totals), JsonSerializerOptions.Web));
    }

    private static Training? ReadTraining(string path, int components)
    {
        try
        {
            using var stream = File.Exists(path) ? InputFile.Open(path) : null;
            using var text = stream is null ? null : TextDecoding.Open(stream);
            return text is null ? null : JsonSerializer.Deserialize<Training>(text.ReadToEnd(), JsonSerializerOptions.Web) switch
            {
                { FormatVersion: > FormatVersion } => throw new UnusableInputException(path, "a newer release wrote it"),
                { Scale: null or > 0 } training when (training.Totals?.Length ?? components) == components => training,
                _ => throw new UnusableInputException(path, "it does not belong to the spectra beside it; delete it to use them alone"),
            };
        }
        catch (JsonException problem)
        {
            throw new UnusableInputException(path, "it is damaged; delete it to use the spectra alone", problem);
        }
    }

    internal sealed record Training(int FormatVersion, double? Scale, double[]? Totals);
}
