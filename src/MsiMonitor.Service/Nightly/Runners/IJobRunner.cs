namespace MsiMonitor.Service.Nightly.Runners;

/// <summary>Runs report jobs outside the service's process. Only a job's folder tells whether it succeeded.</summary>
internal interface IJobRunner
{
    /// <summary>Where the jobs' folders go.</summary>
    string WorkFolder { get; }

    /// <summary>Whether a job goes on when the service stops.</summary>
    bool OutlivesService { get; }

    /// <returns>Once the job has ended, a sentence on how, to be shown if it did not finish.</returns>
    Task<string> RunAsync(JobFolder folder, CancellationToken cancellation);

    /// <summary>As <see cref="RunAsync"/>, for a job that the service had started before it was itself restarted.</summary>
    Task<string> ResumeAsync(JobFolder folder, CancellationToken cancellation);
}
