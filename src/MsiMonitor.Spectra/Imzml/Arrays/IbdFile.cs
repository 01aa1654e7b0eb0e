using System.Runtime.InteropServices;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>The binary half of an imzML pair: an identifier, then arrays that only the XML can locate.</summary>
internal sealed class IbdFile : IDisposable
{
    public const int UuidLength = 16;

    private const string CutOff = "the data lie beyond the end of the .ibd, which is incomplete";
    private const string Corrupt = "the compressed data are corrupt";
    private const string WrongLength = "an array's byte count does not match its length";

    private readonly string _path;
    private readonly FileStream _file;
    private readonly FileWindow _window;
    private readonly Inflater _inflater = new();
    private readonly Unshuffler _unshuffler = new();
    private readonly List<double> _unpacked = [];

    private IbdFile(string path)
    {
        (_path, _file) = (path, InputFile.Open(path));
        Length = _file.Length;
        _window = new FileWindow(_file.SafeFileHandle, Length);
    }

    public long Length { get; }

    public static IbdFile OpenBeside(string imzmlPath) => new(InputFile.FindSibling(imzmlPath, ".ibd")
        ?? throw new UnusableInputException(
            imzmlPath, $"its data file {Path.GetFileNameWithoutExtension(imzmlPath)}.ibd is missing; it belongs in the same folder"));

    /// <summary>Accepts the standard's byte order and the mixed one of Windows, which some writers use.</summary>
    public bool StartsWith(Guid uuid) =>
        TryRead(0, UuidLength, out var start) && (new Guid(start, bigEndian: true) == uuid || new Guid(start, bigEndian: false) == uuid);

    /// <summary>Reads and decodes an array, whose bytes stay valid until the next call.</summary>
    /// <returns>Why it cannot be read, or null.</returns>
    public string? Read(in ArrayEntry entry, out RawArray array)
    {
        array = default;
        if (Fetch(entry, out var stored) is { } damage)
        {
            return damage;
        }

        if (stored.Count == 0)
        {
            return null;
        }

        ReadOnlySpan<byte> bytes = stored;
        if (entry.Codec.Compression != Compression.None && !TryDecompress(entry, stored, out bytes))
        {
            return bytes.Length > Limits.ArrayBytes ? Limits.TooManyBytes : Corrupt;
        }

        if (entry.Codec.Packing != Packing.None)
        {
            _unpacked.Clear();
            var isWhole = Numpress.TryUnpack(entry.Codec.Packing, bytes, _unpacked);
            array = new RawArray(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_unpacked)), NumberTypes.Float64);
            return array.Count > Limits.Points ? Limits.TooManyPoints
                : isWhole && (entry.Count ?? array.Count) == array.Count ? null
                : Corrupt;
        }

        array = new RawArray(bytes, entry.Types.Settle(bytes, entry.Count));
        return array.Type == NumberTypes.None && !(bytes.IsEmpty && entry.Count == 0) ? WrongLength
            : array.Count > Limits.Points ? Limits.TooManyPoints
            : null;
    }

    public void Dispose()
    {
        _inflater.Dispose();
        _file.Dispose();
    }

    private string? Fetch(in ArrayEntry entry, out ArraySegment<byte> stored)
    {
        stored = ArraySegment<byte>.Empty;
        var damage = !entry.IsPresent ? "the m/z or the intensity array is missing"
            : entry.UnknownCodec is { } codec ? $"\"{codec}\" is not supported"
            : !entry.IsLocated ? "an array's offset or length is missing or not a valid number"
            : entry.Count > Limits.Points ? Limits.TooManyPoints
            : entry.StoredBytes > Limits.ArrayBytes ? Limits.TooManyBytes
            : entry.End > Length ? CutOff
            : null;
        return damage is not null || entry.StoredBytes == 0 ? damage
            : TryRead((long)entry.Offset.GetValueOrDefault(), (int)entry.StoredBytes, out stored) ? null
            : CutOff;
    }

    private bool TryDecompress(scoped in ArrayEntry entry, ArraySegment<byte> stored, out ReadOnlySpan<byte> bytes)
    {
        // Sixteen bytes an element leave room for every type and packing, and stop a small input from inflating without end.
        var limit = (int)Math.Clamp((16 * entry.Count) + 16 ?? Limits.ArrayBytes, 0, Limits.ArrayBytes);
        return _inflater.TryInflate(entry.Codec.Compression, stored, limit, out bytes) && entry.Codec.Compression switch
        {
            _ when entry.Count == 0 && bytes.IsEmpty => true,
            Compression.ShuffledZstd => _unshuffler.TryUnshuffle(bytes, (int)(entry.Count ?? 0), out bytes),
            Compression.DictionaryZstd => _unshuffler.TryLookUp(bytes, (int)(entry.Count ?? 0), out bytes),
            _ => true,
        };
    }

    private bool TryRead(long offset, int length, out ArraySegment<byte> bytes)
    {
        try
        {
            return _window.TryRead(offset, length, out bytes);
        }
        catch (IOException failure)
        {
            throw InputFile.Explain(_path, failure);
        }
    }
}
