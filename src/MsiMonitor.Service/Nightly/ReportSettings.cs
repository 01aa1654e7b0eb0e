using System.ComponentModel.DataAnnotations;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Service.Nightly;

/// <summary>When reports are written, and what one job may use.</summary>
internal sealed class ReportSettings : IValidatableObject
{
    /// <summary>Without it, a report is written only when somebody asks.</summary>
    public bool Nightly { get; set; } = true;

    /// <summary>The time of day at which the night's work begins.</summary>
    public string At { get; set; } = "02:00";

    /// <summary>Unset, it is the machine's own.</summary>
    public string? TimeZone { get; set; }

    /// <summary>How many run at a time. Unset, it is 1 on this machine and 20 on Slurm.</summary>
    [Range(1, 1_000)]
    public int? Jobs { get; set; }

    /// <summary>For each job. Unset, it is all processors here, which a job yields to whoever wants them, and 4 on Slurm.</summary>
    [Range(1, 1_024)]
    public int? Threads { get; set; }

    [Range(64, 4_194_304)]
    public int MemoryMb { get; set; } = 4_096;

    [Range(0.001, 10_080)]
    public double TimeoutMinutes { get; set; } = 120;

    /// <summary>How often a job is started before it counts as failed.</summary>
    [Range(1, 100)]
    public int Attempts { get; set; } = 3;

    /// <summary>The pause after the first attempt. It doubles with each further one.</summary>
    [Range(0.0, 1_440)]
    public double RetryMinutes { get; set; } = 5;

    public SlurmSettings Slurm { get; set; } = new();

    public int JobsAtOnce => Jobs ?? (Slurm.Enabled ? 20 : 1);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (NightSchedule.ParseTime(At) is null)
        {
            yield return new($"at = \"{At}\" is no time of day; write one such as \"02:00\" or \"23:30\"");
        }

        if (TimeZone is not null && !TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out _))
        {
            var example = OperatingSystem.IsWindows() ? "W. Europe Standard Time" : "Europe/Berlin";
            yield return new($"this machine knows no time_zone \"{TimeZone}\"; write one such as \"{example}\", or remove the line");
        }
    }
}

internal sealed class SlurmSettings : IValidatableObject
{
    /// <summary>Hands the jobs to Slurm, in place of running them here.</summary>
    public bool Enabled { get; set; }

    /// <summary>For the jobs' files. This machine and the nodes must see it under the same path.</summary>
    [FolderPath]
    public string? Folder { get; set; }

    /// <summary>What starts msi-monitor on a node. Unset, it is what started it here.</summary>
    public string[] Command { get; set; } = [];

    /// <summary>More arguments for sbatch, such as a partition or an account.</summary>
    public string[] Options { get; set; } = [];

    [Range(0.05, 3_600)]
    public double PollSeconds { get; set; } = 15;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Enabled && Folder is null)
        {
            yield return new("folder is missing; name one that this machine and the nodes share");
        }

        if (Options.FirstOrDefault(option => !option.StartsWith('-')) is { } stray)
        {
            yield return new($"sbatch would take \"{stray}\" for its script; join it to its option, as in \"--partition=short\"");
        }
    }
}
