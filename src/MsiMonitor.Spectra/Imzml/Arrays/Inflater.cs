using System.IO.Compression;
using K4os.Compression.LZ4;
using K4os.Compression.LZ4.Streams;
using SharpCompress.Compressors.Xz;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>Decompresses arrays into one buffer, which grows with the bytes that come out and never from a declared size.</summary>
internal sealed class Inflater : IDisposable
{
    /// <summary>The most that a byte of LZ4 can stand for.</summary>
    private const int Lz4MaxRatio = 255;

    private byte[] _output = [];
    private ZstdSharp.Decompressor? _zstd;

    private static ReadOnlySpan<byte> Lz4FrameMagic => [0x04, 0x22, 0x4D, 0x18];

    /// <summary>
    /// False if the input is corrupt or holds more than <paramref name="limit"/> bytes. The output is valid until the next call.
    /// </summary>
    public bool TryInflate(Compression compression, ArraySegment<byte> input, int limit, out ReadOnlySpan<byte> output)
    {
        int length;
        try
        {
            length = compression == Compression.Lz4 && !input.AsSpan().StartsWith(Lz4FrameMagic)
                ? InflateLz4Block(input, limit)
                : InflateStream(compression, input, limit);
        }
        catch (Exception corrupt) when (corrupt is not OutOfMemoryException)
        {
            // The four libraries share no exception type for bad input, and nothing but decoding happens in here.
            length = -1;
        }

        output = _output.AsSpan(0, Math.Max(length, 0));
        return length >= 0 && length <= limit;
    }

    public void Dispose() => _zstd?.Dispose();

    private int InflateStream(Compression compression, ArraySegment<byte> input, int limit)
    {
        using var source = new MemoryStream(input.Array!, input.Offset, input.Count, writable: false);
        using Stream stream = compression switch
        {
            Compression.Zlib => new ZLibStream(source, CompressionMode.Decompress),
            Compression.Zstd or Compression.ShuffledZstd or Compression.DictionaryZstd =>
                new ZstdSharp.DecompressionStream(source, _zstd ??= new ZstdSharp.Decompressor()),
            Compression.Xz => new XZStream(source),
            _ => LZ4Stream.Decode(source),
        };
        var length = 0;
        for (var read = 1; read > 0 && length <= limit; length += read)
        {
            if (length == _output.Length)
            {
                Grow(limit);
            }

            read = stream.Read(_output, length, _output.Length - length);
        }

        return length;
    }

    /// <summary>A bare block, as jimzMLParser writes, does not say how long it is, and too small a buffer looks like corruption.</summary>
    private int InflateLz4Block(ReadOnlySpan<byte> input, int limit)
    {
        int length;
        while ((length = LZ4Codec.Decode(input, _output)) <= 0 && _output.Length <= Math.Min(limit, (long)Lz4MaxRatio * input.Length))
        {
            Grow(limit);
        }

        return length;
    }

    private void Grow(int limit) => Array.Resize(ref _output, (int)Math.Min(Math.Max(4096, 2L * _output.Length), limit + 1L));
}
