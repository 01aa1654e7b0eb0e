using System.Text.Json;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Store;

/// <summary>Files of the record: each is either its old self or its new self, whenever the process or the power stops.</summary>
internal static class DurableFile
{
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

    internal sealed record Versioned(int? FormatVersion);
}
