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
