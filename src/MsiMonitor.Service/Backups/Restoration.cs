using System.IO.Compression;
using System.IO.Hashing;
using System.Text.Json;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Service.Backups;

/// <summary>Unpacks a <see cref="Backup"/>. Nothing takes its place in the data folder until all has been unpacked and checked.</summary>
internal static class Restoration
{
    private const string DraftName = ".restoring";

    private static readonly string[] Harmless = [DraftName, "lost+found"];

    /// <returns>How many runs it held.</returns>
    /// <exception cref="UnusableInputException">The backup is damaged or newer, or the folder is not empty or not writable.</exception>
    public static int Unpack(string path, string root, CancellationToken cancellation)
    {
        using var file = InputFile.Open(path);
        try
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read);
            DurableFile.RefuseNewer(path, VersionOf(zip));
            if (Directory.Exists(root) && Directory.GetFileSystemEntries(root).Select(Path.GetFileName).Except(Harmless).Any())
            {
                throw new UnusableInputException(root, "it is not empty; stop the service and move it aside, or give another --data");
            }

            Fill(root, zip, cancellation);
            return zip.Entries.Count(entry => Backup.IsRun(entry.FullName));
        }
        catch (Exception problem) when (problem is InvalidDataException or JsonException)
        {
            throw new UnusableInputException(
                path, $"it is damaged, or no backup ({problem.Message.TrimEnd('.')}); nothing was restored", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw DataFolder.Unwritable(root, problem);
        }
    }

    private static int VersionOf(ZipArchive zip)
    {
        using var marker = zip.GetEntry(DataFolder.MarkerName)?.Open()
            ?? throw new InvalidDataException($"it lacks {DataFolder.MarkerName}");
        return JsonSerializer.Deserialize<DurableFile.Versioned>(marker, JsonConventions.Options)?.FormatVersion ?? 0;
    }

    /// <summary>The draft lies inside, since the data folder may be a mount point, or in a folder that only root can write.</summary>
    private static void Fill(string root, ZipArchive zip, CancellationToken cancellation)
    {
        var draft = Path.Combine(root, DraftName);
        if (Directory.Exists(draft))
        {
            Directory.Delete(draft, recursive: true);
        }

        DurableFile.CreateFolder(draft);
        try
        {
            foreach (var entry in zip.Entries.Where(entry => entry.Name.Length > 0))
            {
                cancellation.ThrowIfCancellationRequested();
                Extract(entry, draft);
            }

            foreach (var part in Directory.GetFileSystemEntries(draft))
            {
                Directory.Move(part, Path.Combine(root, Path.GetFileName(part)));
            }

            DurableFile.FlushFolder(root);
        }
        finally
        {
            Directory.Delete(draft, recursive: true);
        }
    }

    private static void Extract(ZipArchiveEntry entry, string folder)
    {
        var path = entry.FullName.Contains('\0') ? "" : Path.GetFullPath(entry.FullName, folder);
        if (!path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        {
            throw new InvalidDataException("one of its names leads out of the folder");
        }

        using var content = entry.Open();
        DurableFile.CreateFolder(Path.GetDirectoryName(path)!);
        DurableFile.Write(path, content.CopyTo);

        // .NET does not check a zip's sums.
        using var written = File.OpenRead(path);
        var sum = new Crc32();
        sum.Append(written);
        if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"the checksum of {entry.FullName} is wrong");
        }
    }
}
