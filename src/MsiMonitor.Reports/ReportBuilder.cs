using System.Security.Cryptography;
using MsiMonitor.Reports.Sections;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Reports;

/// <summary>Computes a report, one run after another, so that only one run's table is in memory.</summary>
internal static class ReportBuilder
{
    private static readonly (string Id, string Title, Action<Section, RunStudy> Write)[] ForEachRun =
    [
        ("verdict", "Verdict", VerdictSection.Write),
        ("acquisition", "Sample and acquisition", AcquisitionSection.Write),
        ("mass", "Mass accuracy", MassSection.Write),
        ("imageQuality", "Image quality", QualitySection.Write),
        ("matrix", "Matrix", MatrixSection.Write),
        ("autocorrelation", "Spatial autocorrelation", AutocorrelationSection.Write),
        ("regions", "Region comparison", RegionSection.Write),
        ("poisson", "Linear Poisson model", PoissonSection.Write),
        ("mcr", "MCR-ALS", McrSection.Write),
        ("controlCharts", "The instrument's control charts", HistorySection.Write),
    ];

    /// <exception cref="UnusableInputException">A run cannot be read at all.</exception>
    public static Report Build(ReportRequest request, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var (chapters, isJoint, done) = (new List<RunChapter>(), request.Runs.Count > 1, 0.0);
        foreach (var input in request.Runs)
        {
            var study = new RunStudy(input, request.Seed, cancellation);
            var sections = new List<Section>();
            foreach (var (id, title, write) in ForEachRun.Where(section => !isJoint || section.Id != "mcr"))
            {
                progress?.Invoke(++done / ((request.Runs.Count * ForEachRun.Length) + 1));
                sections.Add(Compute(id, title, section => write(section, study)));
            }

            chapters.Add(new RunChapter(study.Survey, [.. input.Files.Select(Digest)], sections));
        }

        var methods = Compute("methods", "Methods", section => MethodsSection.Write(section, request, chapters));
        return new Report(request, chapters, isJoint ? [Joint(request, chapters, cancellation), methods] : [methods]);
    }

    private static Section Joint(ReportRequest request, List<RunChapter> chapters, CancellationToken cancellation) =>
        Compute("mcr", "MCR-ALS of all runs", section => McrSection.WriteJoint(section, request, chapters[0].Survey, cancellation));

    /// <summary>Whatever goes wrong in one section, the others still appear.</summary>
    private static Section Compute(string id, string title, Action<Section> write)
    {
        var section = new Section(id, title);
        try
        {
            write(section);
        }
        catch (Exception problem) when (problem is not OperationCanceledException)
        {
            var reason = problem switch
            {
                NotComputableException => problem.Message,
                UnusableInputException unusable => $"{unusable.Cause}.",
                _ => $"an internal error occurred, {problem.GetType().Name}: {problem.Message}",
            };
            section.Obstacle = char.ToUpperInvariant(reason[0]) + reason[1..];
        }

        return section;
    }

    private static FileDigest Digest(string path)
    {
        using var file = InputFile.Open(path);
        return new FileDigest(Path.GetFullPath(path), file.Length, Convert.ToHexStringLower(SHA256.HashData(file)));
    }
}
