using Microsoft.Extensions.Logging;

namespace MsiMonitor.Service.Nightly;

/// <summary>Event ids are only ever appended.</summary>
internal static partial class NightlyLog
{
    [LoggerMessage(500, LogLevel.Information, "The night has begun, with {Jobs} reports to write.")]
    public static partial void NightBegan(this ILogger log, int jobs);

    [LoggerMessage(501, LogLevel.Information, "{Instrument}: the report on {Title} is written.")]
    public static partial void ReportWritten(this ILogger log, string instrument, string title);

    [LoggerMessage(502, LogLevel.Warning, "{Instrument}: the report on {Title} failed and {Outcome}. {Cause}")]
    public static partial void ReportFailed(this ILogger log, string instrument, string title, string outcome, string cause);

    [LoggerMessage(503, LogLevel.Warning, "Slurm cannot be asked about a report, and will be asked again: {Cause}")]
    public static partial void SlurmUnreachable(this ILogger log, string cause);
}
