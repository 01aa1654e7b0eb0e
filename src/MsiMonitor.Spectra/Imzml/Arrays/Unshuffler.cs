using System.Buffers.Binary;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>
/// Undoes the two rearrangements that PSI-MS pairs with zstd. Shuffling stores the first byte of every element, then the second, and
/// so on. A dictionary holds the indices' offset and the number of distinct values in 64 bits each, then both lists, each shuffled.
/// </summary>
internal sealed class Unshuffler
{
    private const int HeaderBytes = 16;

    private byte[] _output = [];

    /// <summary>False if the input cannot be <paramref name="count"/> elements. The output is valid until the next call.</summary>
    public bool TryUnshuffle(ReadOnlySpan<byte> input, int count, out ReadOnlySpan<byte> output)
    {
        output = default;
        if (!TrySize(input.Length, count, out var size))
        {
            return false;
        }

        var elements = Output(input.Length);
        for (var i = 0; i < count; i++)
        {
            Gather(input, count, i, elements.Slice(i * size, size));
        }

        output = elements;
        return true;
    }

    /// <inheritdoc cref="TryUnshuffle"/>
    public bool TryLookUp(ReadOnlySpan<byte> input, int count, out ReadOnlySpan<byte> output)
    {
        output = default;
        if (input.Length < HeaderBytes)
        {
            return false;
        }

        var (split, distinct) = (BinaryPrimitives.ReadInt64LittleEndian(input), BinaryPrimitives.ReadInt64LittleEndian(input[8..]));
        if (split < HeaderBytes || split > input.Length || !TrySize(split - HeaderBytes, distinct, out var size)
            || !TrySize(input.Length - split, count, out var indexSize) || (long)count * size > Limits.ArrayBytes)
        {
            return false;
        }

        var elements = Output(count * size);
        Span<byte> indexBytes = stackalloc byte[sizeof(ulong)];
        for (var i = 0; i < count; i++)
        {
            Gather(input[(int)split..], count, i, indexBytes[..indexSize]);
            var index = BinaryPrimitives.ReadUInt64LittleEndian(indexBytes);
            if (index >= (ulong)distinct)
            {
                return false;
            }

            Gather(input[HeaderBytes..], (int)distinct, (int)index, elements.Slice(i * size, size));
        }

        output = elements;
        return true;
    }

    private static bool TrySize(long bytes, long count, out int size)
    {
        size = count > 0 && bytes % count == 0 ? (int)(bytes / count) : 0;
        return size is 1 or 2 or 4 or 8;
    }

    private static void Gather(ReadOnlySpan<byte> shuffled, int count, int index, Span<byte> element)
    {
        for (var place = 0; place < element.Length; place++)
        {
            element[place] = shuffled[(place * count) + index];
        }
    }

    private Span<byte> Output(int length)
    {
        _output = _output.Length < length ? new byte[length + (length / 4)] : _output;
        return _output.AsSpan(0, length);
    }
}
