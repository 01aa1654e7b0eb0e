using System.ComponentModel;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Nightly.Runners;

/// <summary>
/// Submits each job with sbatch and follows it with squeue. A job is known by its folder's name and not by Slurm's number, so that a
/// kill just after submitting it does not lose it.
/// </summary>
internal sealed class SlurmRunner(ReportSettings settings, DataFolder data, TimeProvider time, ILogger log) : IJobRunner
{
    private const int DefaultThreads = 4;

    /// <summary>What the runtime needs beside its heap, and Slurm counts.</summary>
    private const int RuntimeMb = 256;

    /// <summary>Paths reach the script as arguments, so no name is ever read by a shell.</summary>
    private const string Script = "#!/bin/sh\nexec \"$@\"\n";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly string[] Ended =
        ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];

    /// <summary>sbatch passes its environment to the cluster, and the service's may hold secrets.</summary>
    private static readonly string[] PassedOn = ["PATH", "HOME", "USER", "LD_LIBRARY_PATH", "DOTNET_ROOT", "SLURM_", "SBATCH_"];

    /// <summary>Of its own, since several monitors may share the folder, and each tidies up after itself.</summary>
    public string WorkFolder =>
        Path.Combine(settings.Slurm.Folder!, $"monitor-{Notification.Fingerprint($"{Environment.MachineName}:{data.Root}")}");

    public bool OutlivesService => true;

    /// <exception cref="UnusableInputException">The program is not installed.</exception>
    public static async Task<(bool Succeeded, string Output)> CallAsync(
        string program, string[] arguments, CancellationToken cancellation, Action<ProcessStartInfo>? prepare = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Keys.Where(name => !PassedOn.Any(kept => name.StartsWith(kept, StringComparison.Ordinal))).ToList()
            .ForEach(name => start.Environment.Remove(name));
        prepare?.Invoke(start);
        using var process = Start(start);
        try
        {
            var printed =
                await Task.WhenAll(process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation))
                .WaitAsync(Patience, cancellation);
            await process.WaitForExitAsync(cancellation);
            return (process.ExitCode == 0, printed[process.ExitCode == 0 ? 0 : 1].Trim().ReplaceLineEndings(" "));
        }
        catch (TimeoutException)
        {
            return (false, $"{program} did not answer");
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>What sbatch is asked for with every job. The site's own options come last, and so win.</summary>
    public static string[] RequestOf(ReportSettings settings) =>
    [
        $"--cpus-per-task={settings.Threads ?? DefaultThreads}", $"--mem={settings.MemoryMb + RuntimeMb}M",
        $"--time={Math.Ceiling(settings.TimeoutMinutes)}", .. settings.Slurm.Options,
    ];

    public async Task<string> RunAsync(JobFolder folder, CancellationToken cancellation)
    {
        var (script, threads) = (Path.Combine(folder.Root, "job.sh"), settings.Threads ?? DefaultThreads);
        await File.WriteAllTextAsync(script, Script, cancellation);
        string[] arguments =
        [
            .. RequestOf(settings),
            $"--job-name={NameOf(folder)}", $"--chdir={folder.Root}", $"--output={Path.GetFileName(folder.Log)}", "--no-requeue",
            script, .. settings.Slurm.Command is [] ? JobProcess.Self : settings.Slurm.Command, JobProcess.Command, folder.Root,
        ];
        var (isSubmitted, answer) =
            await CallAsync("sbatch", arguments, cancellation, start => JobProcess.Limit(start, threads, settings.MemoryMb));
        return isSubmitted ? await ResumeAsync(folder, cancellation) : $"Slurm refused it: {answer}";
    }

    public async Task<string> ResumeAsync(JobFolder folder, CancellationToken cancellation)
    {
        for (var wasReachable = true; ; await Task.Delay(TimeSpan.FromSeconds(settings.Slurm.PollSeconds), time, cancellation))
        {
            // A finished folder is the end, even if the controller is down.
            if (folder.IsFinished)
            {
                return "It finished.";
            }

            var (isReachable, state) =
                await CallAsync("squeue", ["--noheader", "--states=all", "--format=%T", $"--name={NameOf(folder)}"], cancellation);
            if (isReachable && (state is "" || Ended.Contains(state)))
            {
                return $"{(state is "" ? "Slurm no longer knows it" : $"Slurm ended it as {state}")}. {folder.Complaint()}".TrimEnd();
            }

            if (wasReachable && !isReachable)
            {
                log.SlurmUnreachable(state);
            }

            wasReachable = isReachable;
        }
    }

    private static string NameOf(JobFolder folder) => $"msi-{folder.Name}";

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception problem)
        {
            throw new UnusableInputException(start.FileName, "it cannot be started; put Slurm's client programs on the PATH", problem);
        }
    }
}
