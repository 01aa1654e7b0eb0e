using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Nightly.Runners;

namespace MsiMonitor.Doctor;

/// <summary>What the service first touches at night, when nobody is there.</summary>
internal static class ReportExams
{
    private const string SlurmMend = "see that the controller is up, and that it allows reports.threads, memory_mb and slurm.options";

    public static IEnumerable<Exam> Of(ServiceSettings settings)
    {
        foreach (var path in settings.Methods.Select(method => method.ReferenceModel).OfType<string>().Distinct())
        {
            yield return Exam.Blocking("reference", path, "set reference_model to the spectra.csv that msi-monitor lpm wrote", () =>
            {
                var model = StoredModel.Read(path);
                return Finding.Ok($"it has {model.Spectra.Length} components over {model.Mz.Length} features");
            });
        }

        if (settings.Reports.Slurm is { Enabled: true, Folder: { } folder })
        {
            yield return new Exam("slurm", "sbatch", SlurmMend, cancellation => SubmissionAsync(settings.Reports, cancellation));
            yield return Exam.Blocking("slurm", folder, "mount the shared folder, and let the service's user write there", () =>
            {
                FolderExams.TryWriting(folder);
                return Directory.Exists(folder)
                    ? Finding.Ok("it can be written from here")
                    : Finding.Warn("it is not there", "mount it, or make it on a disk that the nodes share");
            });
        }
    }

    private static async Task<Finding> SubmissionAsync(ReportSettings settings, CancellationToken cancellation) =>
        await SlurmRunner.CallAsync("sbatch", [.. SlurmRunner.RequestOf(settings), "--test-only", "--wrap=true"], cancellation)
            is (Succeeded: false, var refusal)
            ? Finding.Fail($"it would not take a report job ({refusal})", SlurmMend)
            : Finding.Ok("it would take a report job. None was submitted");
}
