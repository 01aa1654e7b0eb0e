using System.ComponentModel;
using System.Diagnostics;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Nightly.Runners;

/// <summary>Runs each job as a child process of the lowest priority, so that it gets only what the live checks leave.</summary>
internal sealed class ChildRunner(ReportSettings settings, DataFolder data, TimeProvider time) : IJobRunner
{
    /// <summary>How a job ends after Ctrl-C.</summary>
    private const int Interrupted = 130;

    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(10);

    public string WorkFolder => Path.Combine(data.Reports, "work");

    public bool OutlivesService => false;

    public async Task<string> RunAsync(JobFolder folder, CancellationToken cancellation)
    {
        var self = JobProcess.Self;
        var start = new ProcessStartInfo(self[0], [.. self[1..], JobProcess.Command, folder.Root, JobProcess.AttachedFlag])
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        JobProcess.Limit(start, settings.Threads ?? Environment.ProcessorCount, settings.MemoryMb);

        using var child = Process.Start(start)!;
        try
        {
            Demote(child);
            var printed = child.StandardError.ReadToEndAsync(cancellation);
            await child.WaitForExitAsync(cancellation).WaitAsync(TimeSpan.FromMinutes(settings.TimeoutMinutes), time, cancellation);
            if (child.ExitCode == Interrupted)
            {
                // Ctrl-C reaches the job and the service alike. If the job is quicker to stop, that must not cost it an attempt.
                await Task.Delay(TimeToStop, time, cancellation);
            }

            await File.WriteAllTextAsync(folder.Log, await printed, cancellation);
            return folder.Complaint() ?? $"Its process ended with code {child.ExitCode}.";
        }
        catch (TimeoutException)
        {
            return $"It took more than {settings.TimeoutMinutes} minutes; raise reports.timeout_minutes.";
        }
        finally
        {
            child.Kill();
            await child.WaitForExitAsync(CancellationToken.None);
        }
    }

    public Task<string> ResumeAsync(JobFolder folder, CancellationToken cancellation) =>
        Task.FromResult("The service was killed while it ran.");

    private static void Demote(Process child)
    {
        try
        {
            // On Linux this reaches the first thread, from which the runtime has yet to start the others.
            child.PriorityClass = ProcessPriorityClass.Idle;
            if (OperatingSystem.IsLinux())
            {
                // Should the machine run out of memory, the kernel is to kill the job and not the monitor.
                File.WriteAllText($"/proc/{child.Id}/oom_score_adj", "1000");
            }
        }
        catch (Exception problem)
            when (problem is InvalidOperationException or Win32Exception or IOException or UnauthorizedAccessException)
        {
            // The job has already ended, or a sandbox forbids this. Its outcome tells the rest.
        }
    }
}
