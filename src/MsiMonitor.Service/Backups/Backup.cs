using System.IO.Compression;
using MsiMonitor.Reports.Output;
using MsiMonitor.Service.Mqtt.Spooling;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Service.Backups;

/// <summary>
/// Zips a data folder while its service goes on, and takes no lock. Each file is whole, since the service only ever renames one into
/// place. Across files the order does the work: a file that vouches for another is copied before that one is looked for, so the backup
/// never claims a report, a message or a tile that it lacks.
/// </summary>
internal sealed class Backup
{
    /// <summary>A job vouches for its report; a run for its messages in the outbox, and for its spooled tiles.</summary>
    private static readonly string[] First = ["reports/jobs", "runs"];

    private static readonly string[] Scratch = ["index", "reports/work", "lost+found", DataFolder.LockName];

    private readonly string _root;
    private readonly bool _withSpool;

    /// <exception cref="UnusableInputException">It is no data folder, or a newer release's.</exception>
    public Backup(string root, bool withSpool)
    {
        (_root, _withSpool) = (root, withSpool);
        if (!Reading(root, () => Directory.EnumerateFileSystemEntries(root).Any() && DataFolder.IsAt(root)))
        {
            throw new UnusableInputException(root, "it is no data folder; give the service's --config or --data");
        }
    }

    public static bool IsRun(string entryName) => entryName.Split('/') is ["runs", _, "run.json"];

    /// <returns>How many runs it holds.</returns>
    /// <exception cref="UnusableInputException">A file of the data folder cannot be read.</exception>
    public int WriteTo(string path, CancellationToken cancellation)
    {
        var runs = 0;
        using var file = File.Create(path);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, content) in First.Append("").SelectMany(Walk))
            {
                cancellation.ThrowIfCancellationRequested();
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                content.CopyTo(entry);
                runs += IsRun(name) ? 1 : 0;
            }
        }

        file.Flush(flushToDisk: true);
        return runs;
    }

    /// <summary>Lazy, so that a folder is listed only once all before it has been copied. Read each stream before the next.</summary>
    private IEnumerable<(string Name, Stream Content)> Walk(string folder)
    {
        var journal = folder.Split('/') is ["spool", _] ? [$"{folder}/{SpoolJournal.Name}"] : Array.Empty<string>();
        foreach (var name in journal.Concat(List(folder, Directory.GetFiles).Except(journal)))
        {
            using var content = Open(name);
            if (content is not null)
            {
                yield return (name, content);
            }
        }

        var subfolders = folder == "spool" && !_withSpool ? [] : List(folder, Directory.GetDirectories).Except(First);
        var files = subfolders.Select(name => IsReport(name) ? Path.ChangeExtension(name, null) : name).Distinct()
            .SelectMany(name => IsReport(name) ? Report(name) : Walk(name));
        foreach (var file in files)
        {
            yield return file;
        }
    }

    /// <summary>With the .new and .old that it has while it is being replaced.</summary>
    private static bool IsReport(string folder) =>
        Path.ChangeExtension(folder, null).Split('/') is ["runs", _, "report"] or ["reports", "joint", _];

    /// <summary>The files of one writing of a report, all opened before a newer one can take the folder's place.</summary>
    private IEnumerable<(string Name, Stream Content)> Report(string folder)
    {
        for (var isWhole = false; !isWhole;)
        {
            var before = Current(folder);
            var files = List(before.Folder, Directory.GetFiles).Select(name => (Name: name, Content: Open(name))).ToList();
            try
            {
                isWhole = Current(folder) == before;
                foreach (var (name, content) in files.Where(file => isWhole && file.Content is not null))
                {
                    yield return ($"{folder}/{Path.GetFileName(name)}", content!);
                }
            }
            finally
            {
                files.ForEach(file => file.Content?.Dispose());
            }
        }
    }

    private (string Folder, DateTime WrittenAt) Current(string report)
    {
        // The former report goes to .old just before its successor arrives, and is deleted after. Looking twice sees through that.
        bool Has(string folder) => Directory.Exists(Path.Combine(_root, folder));
        var folder = !Has(report) && Has($"{report}.old") ? $"{report}.old" : report;
        return (folder, File.GetLastWriteTimeUtc(Path.Combine(_root, folder, ReportFiles.Json)));
    }

    private IEnumerable<string> List(string folder, Func<string, string[]> list)
    {
        var path = Path.Combine(_root, folder);
        foreach (var name in (Reading(path, () => list(path)) ?? []).Select(entry => Path.GetFileName(entry)).Order(StringComparer.Ordinal))
        {
            var entry = $"{folder}/{name}".TrimStart('/');
            if (!name.StartsWith('.') && !name.EndsWith(".tmp", StringComparison.Ordinal) && !Scratch.Contains(entry))
            {
                yield return entry;
            }
        }
    }

    private FileStream? Open(string name)
    {
        var path = Path.Combine(_root, name);
        return Reading(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0));
    }

    /// <summary>What the service has removed meanwhile, such as a message that was delivered, is not missed.</summary>
    private static T? Reading<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return problem is FileNotFoundException or DirectoryNotFoundException ? default : throw InputFile.Explain(path, problem);
        }
    }
}
