using Microsoft.Extensions.Logging;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service;

/// <summary>Everything the service says. Event ids are only ever appended.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Serving {Address}, with results in {DataFolder}.")]
    public static partial void Serving(this ILogger log, string address, string dataFolder);

    [LoggerMessage(2, LogLevel.Warning, "{Address} is not encrypted, so the token can be overheard. Use https://.")]
    public static partial void OpenToNetwork(this ILogger log, string address);

    [LoggerMessage(3, LogLevel.Information, "{Instrument}: watching {Folder}.")]
    public static partial void Watching(this ILogger log, string instrument, string folder);

    [LoggerMessage(4, LogLevel.Warning, "{Instrument}: {Problem} It will be watched as soon as it can be reached.")]
    public static partial void FolderLost(this ILogger log, string instrument, string problem);

    [LoggerMessage(5, LogLevel.Warning, "{Instrument}: no file events from {Folder} ({Cause}), so only rescans will find new runs.")]
    public static partial void NoFileEvents(this ILogger log, string instrument, string folder, string cause);

    [LoggerMessage(6, LogLevel.Warning, "{Instrument}: {Folder} cannot be read and is left out ({Cause}).")]
    public static partial void SubfolderSkipped(this ILogger log, string instrument, string folder, string cause);

    [LoggerMessage(7, LogLevel.Information, "{Instrument}: following {Run}.")]
    public static partial void RunOpened(this ILogger log, string instrument, string run);

    [LoggerMessage(8, LogLevel.Information, "{Instrument}: {Run} is complete with {Spectra} spectra: {Verdict}.")]
    public static partial void RunCompleted(this ILogger log, string instrument, string run, long spectra, Verdict verdict);

    [LoggerMessage(9, LogLevel.Warning, "{Instrument}: {Run}: {Check} ({Severity}). {Symptom}")]
    public static partial void AlertRaised(
        this ILogger log, string instrument, string run, string check, Severity severity, string symptom);

    [LoggerMessage(10, LogLevel.Information, "{Instrument}: {Run}: {Check} is resolved.")]
    public static partial void AlertResolved(this ILogger log, string instrument, string run, string check);

    [LoggerMessage(11, LogLevel.Error, "{Instrument}: {Run} is held up, and will be tried again: {Cause}")]
    public static partial void RunHeldUp(this ILogger log, string instrument, string run, string cause);

    [LoggerMessage(12, LogLevel.Warning, "The index is damaged or of another version, and is rebuilt from the record: {Cause}")]
    public static partial void IndexRebuilt(this ILogger log, string cause);

    [LoggerMessage(13, LogLevel.Error, "{Path} is damaged and was set aside; the run will be read again if its files are there: {Cause}")]
    public static partial void RecordDamaged(this ILogger log, string path, string cause);

    [LoggerMessage(14, LogLevel.Error, "{Subject} are held up, and will be tried again: {Cause}")]
    public static partial void ChoreHeldUp(this ILogger log, string subject, string cause);

    [LoggerMessage(15, LogLevel.Error, "{Path} is damaged and was set aside: {Cause}")]
    public static partial void FileDamaged(this ILogger log, string path, string cause);

    [LoggerMessage(16, LogLevel.Warning, "{Instrument}: {Runs} runs are open, the limit of intake.max_open_runs. Others wait for a place.")]
    public static partial void TooManyOpenRuns(this ILogger log, string instrument, int runs);
}
