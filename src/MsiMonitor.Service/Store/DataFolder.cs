using System.Text.Json;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Store;

/// <summary>The folder of everything stored, owned by this process until it is disposed or the process dies.</summary>
internal sealed class DataFolder : IDisposable
{
    public const int FormatVersion = 1;
    public const string MarkerName = "msi-monitor.json";
    public const string LockName = "msi-monitor.lock";

    private readonly FileStream _lock;

    private DataFolder(string root, FileStream @lock) => (Root, _lock) = (root, @lock);

    public string Root { get; }

    public string Runs => Path.Combine(Root, "runs");

    public string Index => Path.Combine(Root, "index");

    public string Trends => Path.Combine(Root, "trends.json");

    public string Spool => Path.Combine(Root, "spool");

    public string Reports => Path.Combine(Root, "reports");

    /// <exception cref="UnusableInputException">The folder is in use, cannot be written, or belongs to a newer release.</exception>
    public static DataFolder Open(string root)
    {
        var marker = Path.Combine(root, MarkerName);
        DataFolder? folder = null;
        try
        {
            IsAt(root);
            Directory.CreateDirectory(root);
            folder = new DataFolder(root, Lock(root));

            // Written at every start, which also proves that the folder can be written.
            DurableFile.WriteJson(marker, new DurableFile.Versioned(FormatVersion));
            Directory.CreateDirectory(folder.Runs);
            Directory.CreateDirectory(folder.Index);
            return folder;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            folder?.Dispose();
            throw Unwritable(root, problem);
        }
    }

    /// <summary>Whether a service has ever kept its results in <paramref name="root"/>. It changes nothing.</summary>
    /// <exception cref="UnusableInputException">The folder's marker is damaged, or is a newer release's.</exception>
    public static bool IsAt(string root)
    {
        var marker = Path.Combine(root, MarkerName);
        try
        {
            return File.Exists(marker) && DurableFile.ReadJson<DurableFile.Versioned>(marker) is not null;
        }
        catch (JsonException problem)
        {
            throw new UnusableInputException(marker, "it is damaged; restore it from a backup, or delete it", problem);
        }
    }

    /// <summary>Whether another process owns the folder. Never ask in the owner's: on Linux that would release its lock.</summary>
    public static bool IsOwned(string root)
    {
        try
        {
            using var free = File.Exists(Path.Combine(root, LockName)) ? Lock(root) : null;
            return false;
        }
        catch (UnusableInputException)
        {
            return true;
        }
    }

    public static UnusableInputException Unwritable(string root, Exception problem) =>
        new(root, $"results cannot be stored there ({problem.Message.TrimEnd('.')}); choose another folder with --data", problem);

    public void Dispose() => _lock.Dispose();

    /// <summary>LiteDB would let a second process in, and the two would silently lose each other's writes.</summary>
    private static FileStream Lock(string root)
    {
        var path = Path.Combine(root, LockName);
        FileStream? file = null;
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            if (OperatingSystem.IsLinux())
            {
                // The executable switches off .NET's own locks for the instrument's sake, and FileShare.None goes with them.
                file.Lock(0, 1);
            }

            return file;
        }
        catch (IOException problem) when (IsSharingViolation(problem))
        {
            file?.Dispose();
            throw new UnusableInputException(
                root, "another msi-monitor is using this folder; stop it, or choose another with --data", problem);
        }
    }

    /// <summary>ERROR_SHARING_VIOLATION on Windows; EWOULDBLOCK on Linux.</summary>
    private static bool IsSharingViolation(IOException problem) => problem.HResult is unchecked((int)0x80070020) or 11;
}
