using System.Buffers.Binary;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>Decodes MS-Numpress (Teleman et al. 2014, Mol. Cell. Proteomics 13:1537).</summary>
internal static class Numpress
{
    private const int ScaleBytes = sizeof(double);

    /// <summary>
    /// Appends the values to <paramref name="values"/>, up to one beyond <see cref="Limits.Points"/>. False if any bytes are left over.
    /// </summary>
    public static bool TryUnpack(Packing packing, ReadOnlySpan<byte> bytes, List<double> values) => packing switch
    {
        Packing.PositiveInteger => TryUnpackIntegers(bytes, values),
        _ when bytes.Length < ScaleBytes => false,
        Packing.Linear => TryUnpackLinear(bytes[ScaleBytes..], BinaryPrimitives.ReadDoubleBigEndian(bytes), values),
        _ => TryUnpackLogarithms(bytes[ScaleBytes..], BinaryPrimitives.ReadDoubleBigEndian(bytes), values),
    };

    private static bool TryUnpackIntegers(ReadOnlySpan<byte> bytes, List<double> values)
    {
        var nibbles = new Nibbles(bytes);
        while (values.Count <= Limits.Points && nibbles.TryRead(out var count))
        {
            values.Add((uint)count);
        }

        return nibbles.IsExhausted;
    }

    /// <summary>Two fixed-point values in full, then each one's distance from the line through the two before it.</summary>
    private static bool TryUnpackLinear(ReadOnlySpan<byte> bytes, double scale, List<double> values)
    {
        long before = 0, last = 0;
        for (var i = 0; i < 2 && !bytes.IsEmpty; i++, bytes = bytes[sizeof(uint)..])
        {
            if (!BinaryPrimitives.TryReadUInt32LittleEndian(bytes, out var whole))
            {
                return false;
            }

            (before, last) = (last, whole);
            values.Add(last / scale);
        }

        var nibbles = new Nibbles(bytes);
        while (values.Count <= Limits.Points && nibbles.TryRead(out var residual))
        {
            (before, last) = (last, (2 * last) - before + residual);
            values.Add(last / scale);
        }

        return nibbles.IsExhausted;
    }

    /// <summary>Each value is ln(x + 1) in 16-bit fixed point.</summary>
    private static bool TryUnpackLogarithms(ReadOnlySpan<byte> bytes, double scale, List<double> values)
    {
        for (; values.Count <= Limits.Points && bytes.Length >= sizeof(ushort); bytes = bytes[sizeof(ushort)..])
        {
            values.Add(Math.Exp(BinaryPrimitives.ReadUInt16LittleEndian(bytes) / scale) - 1);
        }

        return bytes.IsEmpty;
    }

    /// <summary>
    /// 32-bit integers in half-bytes. The first says how many leading half-bytes are left out (0 to 8: zeros; 9 to 15: that less 8
    /// of ones), and the rest follow, least significant first.
    /// </summary>
    private ref struct Nibbles(ReadOnlySpan<byte> bytes)
    {
        private readonly ReadOnlySpan<byte> _bytes = bytes;
        private int _next;

        /// <summary>True if nothing is left but the zero that pads the last byte.</summary>
        public readonly bool IsExhausted => Remaining == 0 || (Remaining == 1 && At(_next) == 0);

        private readonly int Remaining => (2 * _bytes.Length) - _next;

        public bool TryRead(out int value)
        {
            var head = Remaining > 0 ? At(_next) : 0;
            var stored = head <= 8 ? 8 - head : 16 - head;
            value = head <= 8 ? 0 : -1 << (4 * stored);
            if (Remaining <= stored)
            {
                return false;
            }

            for (var i = 0; i < stored; i++)
            {
                value |= At(_next + 1 + i) << (4 * i);
            }

            _next += 1 + stored;
            return true;
        }

        private readonly int At(int index) => (_bytes[index / 2] >> (index % 2 == 0 ? 4 : 0)) & 0xF;
    }
}
