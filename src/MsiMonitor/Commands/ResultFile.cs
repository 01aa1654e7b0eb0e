using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Commands;

/// <summary>A file that a command writes: never over an input, and never left half written.</summary>
internal sealed class ResultFile
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
    private const int MaxLinks = 40;

    private readonly string _path;

    /// <exception cref="UnusableInputException">The path is a folder, an input, the other half of one, or inside one.</exception>
    public ResultFile(string path, IEnumerable<string> inputs)
    {
        _path = path;
        Guard(() =>
        {
            if (Directory.Exists(path))
            {
                throw new UnusableInputException(path, "it is a folder; name a file to write");
            }

            if (inputs.FirstOrDefault(input => Path.Exists(input) && Harms(input)) is { } harmed)
            {
                throw new UnusableInputException(path, $"writing it would change the input {harmed}; choose another place");
            }
        });
    }

    /// <summary>Has <paramref name="write"/> make the file and any companion in a draft folder, then moves them into place.</summary>
    /// <exception cref="UnusableInputException">The file system refuses.</exception>
    public void Write(Action<string> write) => Guard(() =>
    {
        var folder = InputFile.FolderOf(_path);
        var drafts = Directory.CreateDirectory(Path.Combine(folder, $".draft-{Guid.NewGuid():N}"));
        try
        {
            var draft = Path.Combine(drafts.FullName, Path.GetFileName(_path));
            write(draft);
            foreach (var file in drafts.GetFiles().OrderBy(file => file.FullName == draft))
            {
                file.MoveTo(Path.Combine(folder, file.Name), overwrite: true);
            }
        }
        finally
        {
            drafts.Delete(recursive: true);
        }
    });

    public void WriteLines(IEnumerable<string> lines) => Write(draft => File.WriteAllText(draft, string.Join('\n', lines) + "\n"));

    /// <summary>Whether this file or its companion is the one at <paramref name="path"/>, or that one's companion.</summary>
    public bool Overlaps(string path) => Parts(path).Select(part => Resolve(part))
        .Intersect(Parts(_path).Select(part => Resolve(part)), StringComparer.OrdinalIgnoreCase).Any();

    private bool Harms(string input)
    {
        var folder = Resolve(InputFile.FolderOf(_path));

        // A .d folder may be named by a file in it. Tiles are the imzML files of their folder, and a spot export is two CSV files.
        var inputFolder = Resolve(Directory.Exists(input) ? input : InputFile.FolderOf(input));
        return Overlaps(input)
            || (folder.Equals(inputFolder, AnyCase) && (Directory.Exists(input)
                || InputFile.HasExtension(folder, ".d")
                || (File.Exists(_path) && IsSpotExport(input) && IsSpotExport(_path))));
    }

    private static bool IsSpotExport(string path) => Parts(path).Length == 1 && SpotExport.IsPart(path);

    private static string[] Parts(string path) => InputFile.HasExtension(path, ".imzML") || InputFile.HasExtension(path, ".ibd")
        ? [path, Path.ChangeExtension(path, ".imzML"), Path.ChangeExtension(path, ".ibd")]
        : [path];

    /// <summary>The full path with every link in it followed.</summary>
    private static string Resolve(string path, int links = 0)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var folder = Resolve(parent, links);
        var entry = new FileInfo(Path.Combine(folder, Path.GetFileName(full)));
        return entry.LinkTarget is { } target && links < MaxLinks ? Resolve(Path.Combine(folder, target), links + 1) : entry.FullName;
    }

    private void Guard(Action access)
    {
        try
        {
            access();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw OutputFile.Explain(_path, failure);
        }
    }
}
