using System.Buffers;
using System.IO.Compression;
using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Imzml;

namespace MsiMonitor.Service.Mqtt.Protocol;

/// <summary>A tile as it travels: a zip of one imzML pair. Its entries' names only tell the two files apart, and are never paths.</summary>
internal sealed class TileZip : IDisposable
{
    /// <summary>ZipArchive makes an object of every entry that the directory lists. This is room for thousands.</summary>
    private const int MaxDirectoryMegabytes = 1;

    /// <summary>With a fixed time, a pair that is packed again gives the same parts.</summary>
    private static readonly DateTimeOffset EntryTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ZipArchive _archive;

    /// <exception cref="RefusedException">It is no zip.</exception>
    public TileZip(Stream zip)
    {
        var rationed = new RationedStream(zip) { Ration = MaxDirectoryMegabytes * 1_000_000 };
        try
        {
            _archive = Reading(() => new ZipArchive(rationed, ZipArchiveMode.Read, leaveOpen: true));
            Reading(() => _archive.Entries);
        }
        catch (RefusedException) when (rationed.Ration < 0)
        {
            throw new RefusedException(
                RefusedException.TooLarge, $"its list of files exceeds the limit of {MaxDirectoryMegabytes} MB, where a tile has two");
        }

        rationed.Ration = long.MaxValue;
        Note = Messages.Read<TileNote>(_archive.Comment);
    }

    public TileNote? Note { get; }

    public bool IsEmptyTile => Note is not null && _archive.Entries.Count == 0;

    /// <param name="imzmlPath">Null packs the note alone.</param>
    public static void Pack(Stream zip, TileNote note, string? imzmlPath = null)
    {
        using var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true);
        archive.Comment = JsonSerializer.Serialize(note, JsonConventions.Options);
        string[] files = imzmlPath is null
            ? []
            : [imzmlPath, InputFile.FindSibling(imzmlPath, ".ibd") ?? Path.ChangeExtension(imzmlPath, ".ibd")];
        foreach (var file in files)
        {
            var entry = archive.CreateEntry("tile" + Path.GetExtension(file), CompressionLevel.Fastest);
            entry.LastWriteTime = EntryTime;
            using var source = InputFile.Open(file);
            using var target = entry.Open();
            source.CopyTo(target);
        }
    }

    /// <summary>Writes the pair at <paramref name="imzmlPath"/>, flushed to disk. The digest is of its content alone.</summary>
    /// <exception cref="RefusedException">The fault lies with the zip. Any other exception is the disk's.</exception>
    public (string Digest, long Bytes) Unpack(string imzmlPath, long maxBytes)
    {
        var (xml, ibd) = (Only(".imzML"), Only(".ibd"));
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        if ((double)(ulong)xml.Length + (ulong)ibd.Length > maxBytes)
        {
            throw RefusedException.Beyond(maxBytes);
        }

        Extract(xml, imzmlPath, digest);
        Extract(ibd, Path.ChangeExtension(imzmlPath, ".ibd"), digest);
        try
        {
            ImzmlReader.Open(imzmlPath).Dispose();
        }
        catch (Exception problem)
        {
            var cause = (problem as UnusableInputException)?.Cause ?? problem.Message.TrimEnd('.');
            throw new RefusedException(RefusedException.NotATile, $"its imzML cannot be read: {cause}", problem);
        }

        return (Convert.ToHexStringLower(digest.GetHashAndReset(), 0, 12), xml.Length + ibd.Length);
    }

    public void Dispose() => _archive.Dispose();

    /// <summary>Folders, other files, and the shadows that macOS adds to a zip are passed over.</summary>
    private ZipArchiveEntry Only(string extension) => _archive.Entries.Where(entry =>
        InputFile.HasExtension(entry.FullName, extension) && entry.FullName.Split('/', '\\')[^1] is not ['.', '_', ..]).ToArray() switch
    {
        [{ IsEncrypted: true }] => throw new RefusedException(RefusedException.NotATile, "the zip is encrypted"),
        [var entry] => entry,
        var others => throw new RefusedException(
            RefusedException.NotATile, $"the zip holds {others.Length} {extension} files, where a tile has one"),
    };

    /// <summary>ZipArchive verifies no checksum, and a declared length is only the sender's word.</summary>
    private static void Extract(ZipArchiveEntry entry, string path, IncrementalHash digest)
    {
        using var source = Reading(entry.Open);
        using var target = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        using var rented = MemoryPool<byte>.Shared.Rent(1 << 17);
        var (buffer, checksum) = (rented.Memory, new Crc32());
        while (target.Position <= entry.Length && Reading(() => source.Read(buffer.Span)) is > 0 and var count)
        {
            target.Write(buffer.Span[..count]);
            checksum.Append(buffer.Span[..count]);
            digest.AppendData(buffer.Span[..count]);
        }

        if (target.Position != entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new RefusedException(RefusedException.NotATile, "the zip is damaged: a file does not match its checksum");
        }

        digest.AppendData(Encoding.ASCII.GetBytes($"/{entry.Length}/"));
        target.Flush(flushToDisk: true);
    }

    /// <summary>A malformed zip fails in many ways, IOException among them, and none may be taken for a disk that will recover.</summary>
    private static T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem)
        {
            throw new RefusedException(RefusedException.NotATile, "it is not a zip file, or a damaged one", problem);
        }
    }
}
