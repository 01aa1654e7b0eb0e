using System.Buffers.Binary;
using System.Text;

namespace MsiMonitor.Spectra.Bruker.Sqlite;

/// <summary>SQLite's encoding of a row.</summary>
internal static class RecordFormat
{
    public static long Varint(ReadOnlySpan<byte> bytes, ref int at)
    {
        var value = 0L;
        for (var count = 0; count < 8; count++)
        {
            value = (value << 7) | (bytes[at] & 0x7fL);
            if (bytes[at++] < 0x80)
            {
                return value;
            }
        }

        return (value << 8) | bytes[at++];
    }

    /// <summary>Each value is null, a long, a double, a string or an array of bytes.</summary>
    public static object?[] Decode(ReadOnlySpan<byte> record, Encoding encoding)
    {
        var at = 0;
        var types = record[..checked((int)Varint(record, ref at))];
        var body = record[types.Length..];
        var values = new List<object?>(16);
        while (at < types.Length)
        {
            var type = Varint(types, ref at);
            var bytes = body[..checked((int)(type switch { <= 4 => type, 5 => 6, 6 or 7 => 8, < 12 => 0, _ => (type - 12) / 2 }))];
            body = body[bytes.Length..];
            values.Add(type switch
            {
                0 or 10 or 11 => null,
                <= 6 => Integer(bytes),
                7 => BinaryPrimitives.ReadDoubleBigEndian(bytes),
                8 or 9 => type - 8,
                _ => type % 2 == 1 ? encoding.GetString(bytes) : (object)bytes.ToArray(),
            });
        }

        return [.. values];
    }

    private static long Integer(ReadOnlySpan<byte> bytes)
    {
        long value = (sbyte)bytes[0];
        foreach (var next in bytes[1..])
        {
            value = (value << 8) | next;
        }

        return value;
    }
}
