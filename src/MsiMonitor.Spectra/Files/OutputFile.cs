namespace MsiMonitor.Spectra.Files;

/// <summary>Writes a file whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>Writes under another name, and renames. Makes the folder if need be.</summary>
    /// <exception cref="UnusableInputException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        var draft = path + ".tmp";
        try
        {
            Directory.CreateDirectory(InputFile.FolderOf(path));
            using (var stream = File.Create(draft))
            {
                write(stream);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Explain(path, failure);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    public static UnusableInputException Explain(string path, Exception failure) =>
        new(path, $"it cannot be written ({failure.Message.TrimEnd('.')})", failure);
}
