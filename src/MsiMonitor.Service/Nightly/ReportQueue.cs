using Microsoft.Extensions.Logging;
using MsiMonitor.Reports.Output;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Nightly;

/// <summary>Every report job, one file each. A change is on disk before anybody sees it. Thread-safe.</summary>
internal sealed class ReportQueue
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, ReportJob> _jobs;
    private readonly DataFolder _data;
    private readonly TimeProvider _time;

    public ReportQueue(DataFolder data, TimeProvider time, ILogger log)
    {
        (_data, _time) = (data, time);

        // A damaged job loses nothing: the next night finds its run without one.
        _jobs = (Directory.Exists(JobFolder) ? Directory.GetFiles(JobFolder, "*.json") : [])
            .Select(path => (Name: Path.GetFileNameWithoutExtension(path), Job: DurableFile.ReadOrSetAside<ReportJob>(path, log)))
            .Where(file => file.Name == file.Job?.Id)
            .ToDictionary(file => file.Name, file => file.Job!);
    }

    private string JobFolder => Path.Combine(_data.Reports, "jobs");

    public IReadOnlyList<ReportJob> Where(Func<ReportJob, bool> wanted)
    {
        lock (_gate)
        {
            return [.. _jobs.Values.Where(wanted)];
        }
    }

    public ReportJob? Find(string id)
    {
        lock (_gate)
        {
            return _jobs.GetValueOrDefault(id);
        }
    }

    /// <summary>Where the job's report lies once it is whole.</summary>
    public string FolderOf(ReportJob job) =>
        job.IsJoint() ? Path.Combine(_data.Reports, "joint", job.Id) : Path.Combine(_data.Runs, job.Id, "report");

    /// <summary>Also while it is being written anew, or after that has failed.</summary>
    public bool HasReport(ReportJob job) => File.Exists(Path.Combine(FolderOf(job), ReportFiles.Json));

    /// <summary>A job that has failed is not wanted again, unless its run has changed.</summary>
    public bool Lacks(RunSummary run) =>
        Find(run.Id) is not { } job || !job.Covers(run) || job.IsPending() || (job.State == JobState.Done && !HasReport(job));

    /// <summary>Whether the run's report is written as the run now stands, and no job waits to read its files.</summary>
    public bool IsFinishedWith(RunSummary run) =>
        Find(run.Id) is { } own && own.Covers(run) && HasReport(own) && Where(job => job.IsPending() && job.Runs.Contains(run.Id)) is [];

    /// <summary>Queues the job. One that is already waiting keeps its count of attempts, unless a person asks.</summary>
    public ReportJob Add(ReportJob job)
    {
        lock (_gate)
        {
            var old = Find(job.Id);
            job = job with { Night = job.Night ?? old?.Night, ChangedAt = _time.GetUtcNow() };
            return Save(old switch
            {
                { State: JobState.Running } => old with { Night = job.Night, Again = old.Again || job.Urgent },
                { State: JobState.Queued } when !job.Urgent => old with { Night = job.Night },
                _ => job,
            });
        }
    }

    public ReportJob Change(string id, Func<ReportJob, ReportJob> change)
    {
        lock (_gate)
        {
            return Save(change(_jobs[id]) with { ChangedAt = _time.GetUtcNow() });
        }
    }

    private ReportJob Save(ReportJob job)
    {
        DurableFile.CreateFolder(JobFolder);
        DurableFile.WriteJson(Path.Combine(JobFolder, $"{job.Id}.json"), job);
        return _jobs[job.Id] = job;
    }
}
