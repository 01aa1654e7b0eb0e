using System.Text;

namespace MsiMonitor.Spectra.Files;

/// <summary>
/// The one way to an instrument's files: read-only and with full sharing, so that their writer is never in our way nor we in its.
/// </summary>
internal static class InputFile
{
    /// <summary>An unbuffered, seekable stream.</summary>
    public static FileStream Open(string path)
    {
        var stream = Guard(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0));
        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new UnusableInputException(path, "it is a pipe or a device; save it as a file first");
        }

        return stream;
    }

    /// <summary>A text file however it was saved, with \n between its lines.</summary>
    /// <exception cref="UnusableInputException">The file cannot be read, or is larger than the limit.</exception>
    public static string ReadText(string path, int maxMegabytes)
    {
        using var file = Open(path);
        return Guard(path, () =>
        {
            using var reader = TextDecoding.Open(file);
            var (text, block, limit) = (new StringBuilder(), new char[4096], maxMegabytes * 1_000_000L);

            // A device has no length, and may have no end.
            while (Math.Max(file.Length, text.Length) <= limit)
            {
                if (reader.Read(block) is not (> 0 and var count))
                {
                    return text.Replace("\r\n", "\n").Replace('\r', '\n').ToString();
                }

                text.Append(block, 0, count);
            }

            throw new UnusableInputException(path, $"it exceeds the limit of {maxMegabytes} MB for such a file");
        });
    }

    /// <summary>The files directly inside <paramref name="folder"/>, in ordinal order.</summary>
    public static string[] List(string folder) => Guard(folder, () => Directory.GetFiles(folder).Order(StringComparer.Ordinal).ToArray());

    public static string FolderOf(string path) => Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".";

    public static bool HasExtension(string path, string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>The file with the same stem and <paramref name="extension"/> in any letter case, or null.</summary>
    public static string? FindSibling(string path, string extension)
    {
        var sibling = Path.ChangeExtension(path, extension);
        var name = Path.GetFileName(sibling);
        return File.Exists(sibling)
            ? sibling
            : Array.Find(List(FolderOf(path)), file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The sentence for a failure of the file system.</summary>
    public static UnusableInputException Explain(string path, Exception failure) => new(
        path,
        failure switch
        {
            FileNotFoundException or DirectoryNotFoundException => "there is no such file or folder",
            UnauthorizedAccessException => "permission to read it is denied",
            ArgumentException => "it is not a valid path",
            _ => $"it cannot be read ({failure.Message.TrimEnd('.')})",
        },
        failure);

    private static T Guard<T>(string path, Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Explain(path, failure);
        }
    }
}
