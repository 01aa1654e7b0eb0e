using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Doctor;

/// <summary>The watched folders, the data folder and its disk.</summary>
internal static class FolderExams
{
    private const long Gigabyte = 1_000_000_000;

    /// <summary>An archive on a slow share is not searched to its end.</summary>
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(5);

    public static IEnumerable<Exam> Of(ServiceSettings settings, Lazy<bool> isRunning, TimeProvider time) =>
    [
        .. from instrument in settings.Instruments
           where instrument.Folder is not null
           select Exam.Blocking(
               "folder",
               instrument.Folder!,
               "see that the share is mounted, and let the service's user read it",
               () => Watched(new(instrument.Name, instrument.Folder!, instrument.TilePattern ?? settings.Intake.TilePattern), time)),
        Exam.Blocking(
            "data",
            settings.DataFolder,
            "let the service's user write there and own all in it, or set another data_folder",
            () => Data(settings.DataFolder, isRunning)),
        Exam.Blocking(
            "disk",
            settings.DataFolder,
            "set a data_folder on a local disk",
            () => Space(DriveOf(settings.DataFolder)?.AvailableFreeSpace, settings.Mqtt.IsEnabled)),
    ];

    /// <param name="isSpooling">Tiles that come over MQTT are kept, and one run may be tens of gigabytes.</param>
    public static Finding Space(long? free, bool isSpooling)
    {
        var (detail, comfortable) = ($"{(double?)free / Gigabyte:0.0} GB are free", (isSpooling ? 50 : 5) * Gigabyte);
        var mend = $"free {comfortable / Gigabyte} GB or more, {(isSpooling ? "lower mqtt.spool_days, " : "")}or move the data folder";
        return free is null ? Finding.Warn("its free space cannot be told", "set a data_folder on a local disk")
            : free < Gigabyte / 2 ? Finding.Fail($"only {detail}", mend)
            : free < comfortable ? Finding.Warn($"only {detail}", mend)
            : Finding.Ok(detail);
    }

    /// <summary>Throws unless the folder can be written or, if it is not there, made. It leaves no trace.</summary>
    public static void TryWriting(string folder)
    {
        var nearest = Nearest(folder);
        try
        {
            File.Create(Path.Combine(nearest, $".doctor-{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception problem) when (problem is UnauthorizedAccessException or DirectoryNotFoundException)
        {
            throw new UnusableInputException(nearest, File.Exists(nearest) ? "it is a file" : "this user may not write there", problem);
        }
    }

    private static Finding Watched(FolderLayout layout, TimeProvider time)
    {
        try
        {
            if (!Directory.EnumerateFileSystemEntries(layout.Root).Any())
            {
                return Finding.Warn("it is empty", "if it is a share's mount point, mount the share; otherwise wait for the first run");
            }
        }
        catch (DirectoryNotFoundException)
        {
            return Finding.Fail("it is not there", "mount the share, or correct the instrument's folder");
        }

        var (pending, startedAt, runs) = (new Queue<string>([""]), time.GetTimestamp(), 0);
        (RunListing Listing, DateTimeOffset WrittenAt)? newest = null;
        string? closed = null;
        while (time.GetElapsedTime(startedAt) < SearchTime && pending.TryDequeue(out var folder))
        {
            try
            {
                foreach (var run in layout.List(folder, only: null, pending))
                {
                    (runs, newest) = (runs + 1, newest?.WrittenAt > run.WrittenAt ? newest : run);
                }
            }
            catch (Exception problem) when (folder.Length > 0 && problem is IOException or UnauthorizedAccessException)
            {
                closed ??= folder;
            }
        }

        var found = $"{(pending.Count > 0 ? "at least " : "")}{runs} run{(runs == 1 ? "" : "s")} of \"{layout.Instrument}\"";
        return newest is { } last && DenialOf(last.Listing) is { } denial
            ? Finding.Fail($"it can be listed, but not its newest run ({denial})", "let the service's user read the instrument's files")
            : closed is not null
                ? Finding.Warn($"its subfolder {closed} cannot be read", "if it holds runs, let the service's user read it")
            : Finding.Ok($"it can be read, and holds {found}");
    }

    /// <summary>A file that is damaged or half written is the service's to report. Only one that is kept from it matters here.</summary>
    private static string? DenialOf(RunListing run)
    {
        try
        {
            (run.Tiles is [{ Bytes: < Gigabyte } tile, ..] ? tile.Open() : null)?.Dispose();
            return null;
        }
        catch (UnusableInputException problem)
        {
            return problem.InnerException is UnauthorizedAccessException ? problem.Message.TrimEnd('.') : null;
        }
    }

    private static Finding Data(string root, Lazy<bool> isRunning)
    {
        var isUsed = DataFolder.IsAt(root);
        TryWriting(root);

        // What root has restored or stored there belongs to root, inside a folder that the service can still write.
        foreach (var part in isUsed ? Directory.GetDirectories(root).Where(path => Path.GetFileName(path) != "lost+found") : [])
        {
            TryWriting(part);
        }

        return DriveOf(root) is null or { DriveType: DriveType.Network }
            ? Finding.Warn("it is on a network share, where locks and renames may fail", "set a data_folder on a local disk")
            : Finding.Ok(isRunning.Value ? "a running msi-monitor owns it" : isUsed ? "it can be written" : "it is new and writable");
    }

    /// <summary>Null for a UNC path, which has no drive.</summary>
    private static DriveInfo? DriveOf(string folder) => folder.StartsWith(@"\\", StringComparison.Ordinal) ? null : new(Nearest(folder));

    private static string Nearest(string path) => !Path.Exists(path) && Path.GetDirectoryName(path) is { } parent ? Nearest(parent) : path;
}
