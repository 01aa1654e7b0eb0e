using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Nightly.Runners;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Nightly;

/// <summary>Takes jobs from the queue, has them run elsewhere, and publishes what they finish.</summary>
internal sealed class ReportWorker(
    ReportSettings settings, ReportQueue queue, OrderWriter orders, IJobRunner runner, RunBoard board, TrendBoard trends, TimeProvider time,
    ILogger log)
    : Chore("The report jobs", TimeSpan.FromMilliseconds(500), time, log)
{
    private readonly Dictionary<string, Task> _attempts = [];
    private bool _hasTidied;

    /// <summary>Ends when the attempts that have been started have ended.</summary>
    public Task Busy => Task.WhenAll(_attempts.Values);

    public override void Step(CancellationToken cancellation = default)
    {
        foreach (var (id, attempt) in _attempts.Where(each => each.Value.IsCompleted).ToArray())
        {
            // An outcome that could not be stored is thrown here. Its job is still marked as running, and so is taken up again.
            _attempts.Remove(id);
            attempt.GetAwaiter().GetResult();
        }

        var pending = queue.Where(job => job.IsPending() && !_attempts.ContainsKey(job.Id));
        if (!_hasTidied)
        {
            _hasTidied = true;
            Tidy(pending);
        }

        var next = pending.Where(job => job.State == JobState.Running || IsDue(job))
            .OrderByDescending(job => (job.State == JobState.Running, job.Urgent, !job.IsJoint(), job.LastTileAt));
        foreach (var job in next.Take(settings.JobsAtOnce - _attempts.Count))
        {
            _attempts[job.Id] = Task.Run(() => AttemptAsync(job, cancellation), CancellationToken.None);
        }
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Busy.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>A wait that is negative means that the clock was set back, and must not be sat out.</summary>
    private bool IsDue(ReportJob job) => job.Attempts == 0
        || (Time.GetUtcNow() - job.ChangedAt).TotalMinutes is var waited
        && (waited < 0 || waited >= settings.RetryMinutes * Math.Pow(2, job.Attempts - 1));

    /// <summary>Removes the folders that a kill left behind.</summary>
    private void Tidy(IEnumerable<ReportJob> pending)
    {
        var kept = pending.Select(job => job.Work).ToHashSet();
        var folders = Directory.Exists(runner.WorkFolder) ? Directory.GetDirectories(runner.WorkFolder, "job-*") : [];
        folders.Select(path => new JobFolder(path)).Where(folder => !kept.Contains(folder.Name)).ToList()
            .ForEach(folder => folder.Delete());
    }

    private async Task AttemptAsync(ReportJob job, CancellationToken cancellation)
    {
        // The attempt is counted before it starts, so that a job that takes the machine down with it cannot do so for ever.
        var isResumed = job.State == JobState.Running;
        job = isResumed ? job : queue.Change(job.Id, queued =>
            queued with { State = JobState.Running, Attempts = queued.Attempts + 1, Work = $"job-{Guid.NewGuid():N}" });
        var folder = new JobFolder(Path.Combine(runner.WorkFolder, job.Work!));
        string? problem;
        try
        {
            var ending = await (isResumed ? runner.ResumeAsync(folder, cancellation) : StartAsync(job, folder, cancellation));
            problem = folder.IsFinished ? null : ending;
            if (problem is null)
            {
                Publish(queue.Find(job.Id)!, folder);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            if (!runner.OutlivesService)
            {
                queue.Change(job.Id, running =>
                    running with { State = JobState.Queued, Attempts = running.Attempts - 1, Work = null, Again = false });
                folder.Delete();
            }

            return;
        }
        catch (Exception failure)
        {
            problem = failure is UnusableInputException or IOException ? failure.Message : $"{failure.GetType().Name}: {failure.Message}";
        }

        Conclude(job.Id, problem);
        folder.Delete();
    }

    private Task<string> StartAsync(ReportJob job, JobFolder folder, CancellationToken cancellation)
    {
        if (orders.Write(job, folder) is [var run] && !job.Covers(run))
        {
            queue.Change(job.Id, running => running with { LastTileAt = run.LastTileAt, Spectra = run.Spectra, Verdict = run.Verdict });
        }

        return runner.RunAsync(folder, cancellation);
    }

    private void Publish(ReportJob job, JobFolder folder)
    {
        folder.PublishTo(queue.FolderOf(job));
        if (folder.ReferenceChi2PerDf() is { } misfit
            && board.Amend(job.Id, record => record with { ReferenceChi2PerDf = misfit }) is { Run.State: RunState.Complete } amended)
        {
            trends.Put(TrendRun.Of(amended));
        }
    }

    private void Conclude(string id, string? problem)
    {
        var job = queue.Change(id, running => (running with { Work = null, Problem = problem }) switch
        {
            { Again: true } ended => ended with { State = JobState.Queued, Attempts = 0, Again = false, Urgent = true },
            { Problem: null } ended => ended with { State = JobState.Done },
            var ended => ended with { State = ended.Attempts < settings.Attempts ? JobState.Queued : JobState.Failed },
        });
        if (problem is null)
        {
            Log.ReportWritten(job.Instrument, job.Title);
        }
        else
        {
            Log.ReportFailed(job.Instrument, job.Title, job.State == JobState.Failed ? "is given up" : "will be tried again", problem);
        }
    }
}
