using System.Collections.Concurrent;
using System.IO.Enumeration;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Bruker;

namespace MsiMonitor.Service.Intake;

/// <summary>
/// Which files of a watched folder make up which run. Subfolders are given relative to the root, with / between their parts.
/// </summary>
internal sealed class FolderLayout(string instrument, string root, TilePattern pattern)
{
    private const string Xml = ".imzML";
    private const string Ibd = ".ibd";
    private const string Done = ".done";

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;
    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };
    private static readonly string[] SystemFolders =
        ["$RECYCLE.BIN", "System Volume Information", "#recycle", "#snapshot", "@eaDir", "__MACOSX"];

    /// <summary>One at a time, so that an archive of large files cannot take over the thread pool.</summary>
    private readonly TaskFactory _wholeRunProbes = new(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);

    /// <summary>By the path of their index. They remember how much of a growing run's log has been read.</summary>
    private readonly ConcurrentDictionary<string, BrukerRun> _brukerRuns = [];

    public string Instrument => instrument;

    public string Root => root;

    /// <summary>The subfolder and the run name that a file belongs to, or null if it is none of a run's.</summary>
    public (string Folder, string Run)? RunOf(string path)
    {
        var parts = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar);
        var folder = string.Join('/', parts[..^1]);
        return !parts.SkipLast(1).Any(IsSkipped) && RunNameOf(folder, parts[^1]) is { } run ? (folder, run) : null;
    }

    /// <summary>The runs directly in one folder, each with the time of its newest file.</summary>
    /// <param name="only">The names of the runs that matter, or null for all. Other files are not even asked for their size.</param>
    /// <param name="subfolders">Gains the folder's subfolders. Links to folders are not followed, since they may form a loop.</param>
    /// <param name="settled">Tiles that are listed as they are given, without a look at their files.</param>
    public IEnumerable<(RunListing Listing, DateTimeOffset WrittenAt)> List(
        string folder, IReadOnlySet<string>? only, Queue<string>? subfolders, IReadOnlyList<(RunKey Key, ImzmlTile Tile)>? settled = null)
    {
        settled ??= [];
        var unseen = settled.SelectMany(known => known.Tile.FileNames).ToHashSet().GetAlternateLookup<ReadOnlySpan<char>>();
        var path = Path.Combine(root, folder);
        var entries = new FileSystemEnumerable<FileSystemInfo>(path, (ref entry) => entry.ToFileSystemInfo(), Everything)
        {
            ShouldIncludePredicate = (ref entry) => entry.IsDirectory
                ? subfolders is not null
                : !unseen.Contains(entry.FileName)
                    && RunNameOf(folder, entry.FileName.ToString()) is { } run && only?.Contains(run) != false,
        }.ToArray();
        foreach (var subfolder in entries.OfType<DirectoryInfo>().Where(entry => !IsSkipped(entry.Name) && entry.LinkTarget is null))
        {
            subfolders!.Enqueue(folder.Length == 0 ? subfolder.Name : $"{folder}/{subfolder.Name}");
        }

        var files = entries.OfType<FileInfo>().OrderBy(file => file.Name, StringComparer.Ordinal).ToLookup(file => file.Extension, AnyCase);
        var ends = files[Done].ToLookup(file => Path.GetFileNameWithoutExtension(file.Name), AnyCase);
        var runs =
            from run in Group(folder, files[Xml], files[Ibd], settled)
            let end = run.Key.IsTiled ? ends[run.Key.Name].FirstOrDefault() : null
            let writtenAt = run.Value.Values.Select(tile => tile.WrittenAt).Append(end?.LastWriteTimeUtc ?? DateTimeOffset.MinValue).Max()
            select (new RunListing(run.Key, [.. run.Value.Values], IsEnded: !run.Key.IsTiled || end is not null), writtenAt);
        return runs.Concat(ListBruker(folder, [.. entries.OfType<FileInfo>().Where(file => BrukerFolder.IsPart(file.Name))]));
    }

    /// <summary>A .d folder is its run's own subfolder, which keeps it apart from an export of the same name beside it.</summary>
    private (RunListing, DateTimeOffset)[] ListBruker(string folder, FileInfo[] files)
    {
        files = [.. files.Where(file => file.Exists).OrderBy(file => file.Name, StringComparer.Ordinal)];
        if (Array.Find(files, file => BrukerFolder.IsIndex(file.Name)) is not { } index)
        {
            return [];
        }

        var run = _brukerRuns.GetOrAdd(index.FullName, path => new BrukerRun(new BrukerFolder(path)));
        return [run.List(new RunKey(instrument, folder, run.Folder.Name, IsTiled: true), files)];
    }

    private string? RunNameOf(string folder, string fileName) => Identify(fileName)?.Run
        ?? (BrukerFolder.IsPart(fileName) ? BrukerFolder.NameOf(Path.GetFullPath(Path.Combine(root, folder))) : null);

    private Dictionary<RunKey, SortedDictionary<long, Tile>> Group(
        string folder, IEnumerable<FileInfo> xmls, IEnumerable<FileInfo> ibds, IEnumerable<(RunKey Key, ImzmlTile Tile)> settled)
    {
        var partners = ibds.ToLookup(Stem, AnyCase);
        var pairs = xmls.Select(xml =>
            (Xml: xml, Ibd: partners[Stem(xml)].OrderBy(ibd => Stem(ibd) != Stem(xml)).FirstOrDefault() ?? Beside(xml, Ibd)));

        // Many writers begin with the .ibd. One that is no tile's is left alone, as nothing shows that it will become a run.
        var begun = ibds.ExceptBy(xmls.Select(Stem), Stem, AnyCase).Where(ibd => Identify(ibd.Name)?.Number is not null)
            .Select(ibd => (Xml: Beside(ibd, Xml), Ibd: ibd));

        var runs = settled.GroupBy(known => known.Key, Tile (known) => known.Tile)
            .ToDictionary(run => run.Key, run => new SortedDictionary<long, Tile>(run.ToDictionary(tile => tile.Number)));
        foreach (var (xml, ibd) in pairs.Concat(begun))
        {
            var (name, number) = Identify(xml.Name)!.Value;
            var key = new RunKey(instrument, folder, name, IsTiled: true);
            if (number is null || runs.GetValueOrDefault(key)?.ContainsKey(number.Value) == true)
            {
                // Of "tile01" and "tile1", the second is checked as a run of its own.
                (key, number) = (new RunKey(instrument, folder, Stem(xml), IsTiled: false), 1);
            }

            runs.TryAdd(key, []);
            runs[key].TryAdd(number.Value, new ImzmlTile(number.Value, xml, ibd, key.IsTiled ? Task.Factory : _wholeRunProbes));
        }

        return runs;
    }

    private (string Run, int? Number)? Identify(string fileName)
    {
        var (stem, extension) = (Path.GetFileNameWithoutExtension(fileName), Path.GetExtension(fileName));
        if (AnyCase.Equals(extension, Done))
        {
            return (stem, null);
        }

        if (!(AnyCase.Equals(extension, Xml) || AnyCase.Equals(extension, Ibd)) || !TilePattern.IsImzml(stem + Xml))
        {
            return null;
        }

        return pattern.TryMatch(stem + Xml, out var run, out var number) ? (run, number) : (stem, null);
    }

    private static bool IsSkipped(string folderName) => folderName.StartsWith('.') || SystemFolders.Contains(folderName, AnyCase);

    private static string Stem(FileInfo file) => Path.GetFileNameWithoutExtension(file.Name);

    private static FileInfo Beside(FileInfo file, string extension) => new(Path.ChangeExtension(file.FullName, extension));
}
