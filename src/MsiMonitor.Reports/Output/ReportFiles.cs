using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Reports.Output;

/// <summary>Writes a report's files. report.json comes last, so a folder that has it holds a whole report.</summary>
internal static class ReportFiles
{
    public const int FormatVersion = 1;
    public const string Page = "report.html", Json = "report.json";

    private const string MzQcFile = "run.mzQC";

    /// <summary>The names that a report on one run may use.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [Page, Json, "pixels.csv", "features.csv", "comparison.csv", "lpm-spectra.csv", "lpm-spectra.json", "lpm-pixels.csv",
            "mcr-spectra.csv", "mcr-pixels.csv", MzQcFile];

    public static void Write(string folder, Report report, JsonSerializerOptions json)
    {
        void Save(string name, Action<Stream> write) => OutputFile.Write(Path.Combine(folder, name), write);

        RemoveEarlier(folder, inputs: report.Runs.SelectMany(run => run.Files).Select(file => file.Path));
        foreach (var (index, run) in report.Runs.Index())
        {
            var prefix = report.Runs.Count == 1 ? "" : $"run{index + 1}-";
            WriteTables(folder, prefix, run.Sections);
            Save(prefix + MzQcFile, stream => JsonSerializer.Serialize(stream, MzQc.Of(run, report.Request), json));
            Save(MzQc.VocabularyFile, stream => stream.Write(Encoding.UTF8.GetBytes(MzQc.Vocabulary)));
        }

        WriteTables(folder, "", report.Joint);
        Save(Page, stream => ReportPage.Write(stream, report));
        Save(Json, stream => JsonSerializer.Serialize(stream, Describe(report), json));
    }

    /// <summary>An earlier report must not vouch for a mixture of old files and new, nor leave a table that the new one lacks.</summary>
    private static void RemoveEarlier(string folder, IEnumerable<string> inputs)
    {
        if (File.Exists(Path.Combine(folder, Json)))
        {
            File.Delete(Path.Combine(folder, Json));
            Directory.GetFiles(Path.GetFullPath(folder)).Except(inputs, StringComparer.OrdinalIgnoreCase)
                .Where(path => Names.Contains(Regex.Replace(Path.GetFileName(path), @"^run\d+-", ""))).ToList().ForEach(File.Delete);
        }
    }

    private static void WriteTables(string folder, string prefix, IEnumerable<Section> sections)
    {
        foreach (var (name, write) in sections.SelectMany(section => section.Tables))
        {
            write(Path.Combine(folder, prefix + name));
        }
    }

    private static object Describe(Report report) => new
    {
        FormatVersion,
        report.Request.Version,
        report.Request.CreatedAt,
        report.Title,
        report.Verdict,
        Runs = report.Runs.Select(run => new
        {
            run.Survey.Header.Name,
            run.Survey.Assessment.Verdict,
            run.Survey.Assessment.UsableShare,
            run.Survey.Assessment.Overall.StructuredIons,
            Sections = Describe(run.Sections),
        }),
        Sections = Describe(report.Joint),
    };

    private static Dictionary<string, object> Describe(IEnumerable<Section> sections) =>
        sections.ToDictionary(section => section.Id, object (section) => new { section.Data, NotComputed = section.Obstacle });
}
