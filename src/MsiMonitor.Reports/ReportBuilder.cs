using System.Security.Cryptography;
using MsiMonitor.Reports.Sections;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Reports;

/// <summary>Computes a report, one run after another, so that only one run's table is in memory.</summary>
internal static class ReportBuilder
{
    private const string JointTitle = "MCR-ALS of all runs";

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
        ("reference", "Test against the reference model", PoissonSection.WriteTest),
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
            bool Applies(string id) => id switch { "mcr" => !isJoint, "reference" => input.Reference is not null, _ => true };
            foreach (var (id, title, write) in ForEachRun.Where(section => Applies(section.Id)))
            {
                progress?.Invoke(++done / ((request.Runs.Count * ForEachRun.Length) + 1));
                sections.Add(Compute(id, title, section => write(section, study)));
            }

            chapters.Add(new RunChapter(study.Survey, [.. input.Files.Select(Digest)], sections));
        }

        Provenance[] sources = [.. chapters.Zip(request.Runs, (run, input) =>
            new Provenance(run.Survey.Header.Name, run.Survey.Options, run.Files) { Affine = input.Affine, Corners = input.Corners })];
        var methods = Compute("methods", "Methods", section => MethodsSection.Write(section, request, sources));
        Section[] joint = isJoint
            ? [Compute("mcr", JointTitle, section => McrSection.WriteJoint(section, request, sources[0].Settings, cancellation)), methods]
            : [methods];
        return new Report(request, string.Join(", ", sources.Select(run => run.Name)), chapters, joint);
    }

    /// <summary>The joint model alone, for runs that each have a report of their own.</summary>
    /// <exception cref="UnusableInputException">A run cannot be read, or the runs cannot be modelled.</exception>
    public static Report BuildJoint(ReportRequest request, string title, CancellationToken cancellation)
    {
        Provenance[] sources = [.. request.Runs.Select(input =>
        {
            using var reader = input.Open();
            return new Provenance(input.Named(reader.Header).Name, input.Checks(reader.Header), [.. input.Files.Select(Digest)]);
        })];
        var (model, methods) = (new Section("mcr", JointTitle), new Section("methods", "Methods"));
        try
        {
            McrSection.WriteJoint(model, request, sources[0].Settings, cancellation);
        }
        catch (NotComputableException reason)
        {
            throw new UnusableInputException(title, reason.Message, reason);
        }

        MethodsSection.WriteJoint(methods, request, sources);
        return new Report(request, title, Runs: [], [model, methods]);
    }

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
                OutOfMemoryException or AggregateException { InnerException: OutOfMemoryException } =>
                    "it needs more memory than the report may use.",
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
