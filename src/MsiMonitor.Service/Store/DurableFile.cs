using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Microsoft.Win32.SafeHandles;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Store;

/// <summary>Files of the record: each is either its old self or its new self, whenever the process or the power stops.</summary>
internal static class DurableFile
{
    private const int ReadOnlyCloseOnExec = 0x80000;

    private static readonly JsonSerializerOptions Json = new(JsonConventions.Options) { RespectNullableAnnotations = true };

    public static void Write(string path, Action<Stream> write)
    {
        var draft = path + ".tmp";
        using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None))
        {
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
        FlushFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Makes a folder and its parents, so that they too outlast a loss of power.</summary>
    public static void CreateFolder(string path)
    {
        if (!Directory.Exists(path) && Path.GetDirectoryName(path) is { } parent)
        {
            CreateFolder(parent);
            Directory.CreateDirectory(path);
            FlushFolder(parent);
        }
    }

    /// <summary>On Linux a new name is on disk only once its folder is flushed, and .NET opens no folder.</summary>
    public static void FlushFolder(string path)
    {
        if (OperatingSystem.IsLinux())
        {
            var descriptor = Open(Encoding.UTF8.GetBytes(path + '\0'), ReadOnlyCloseOnExec);
            using var folder = descriptor >= 0
                ? new SafeFileHandle(descriptor, ownsHandle: true)
                : throw new IOException($"{path}: {Marshal.GetLastPInvokeErrorMessage()}");
            RandomAccess.FlushToDisk(folder);
        }
    }

    public static void WriteJson<T>(string path, T value) => Write(path, stream => JsonSerializer.Serialize(stream, value, Json));

    /// <exception cref="UnusableInputException">A newer release wrote the file.</exception>
    /// <exception cref="JsonException">The file is damaged.</exception>
    public static T ReadJson<T>(string path)
    {
        using var stream = File.OpenRead(path);
        using var document = JsonDocument.Parse(stream);
        RefuseNewer(path, document.Deserialize<Versioned>(Json)?.FormatVersion ?? throw new JsonException("It has no format version."));
        return document.Deserialize<T>(Json)!;
    }

    /// <summary>Null if the file is missing or damaged. For files that the service can do without.</summary>
    public static T? ReadOrSetAside<T>(string path, ILogger log)
        where T : class
    {
        try
        {
            return File.Exists(path) ? ReadJson<T>(path) : null;
        }
        catch (JsonException problem)
        {
            File.Move(path, path + ".damaged", overwrite: true);
            log.FileDamaged(path, problem.Message);
            return null;
        }
    }

    public static void RefuseNewer(string path, int formatVersion)
    {
        if (formatVersion > DataFolder.FormatVersion)
        {
            throw new UnusableInputException(
                path,
                $"it has format version {formatVersion} and this release reads up to {DataFolder.FormatVersion}; "
                + "upgrade msi-monitor, or choose another folder with --data");
        }
    }

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    internal sealed record Versioned(int? FormatVersion);
}
