using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>Settles which type an array really has, and widens it to doubles.</summary>
internal static class NumberTypeRules
{
    private const NumberTypes Floats = NumberTypes.Float16 | NumberTypes.Float32 | NumberTypes.Float64;

    extension(NumberTypes types)
    {
        /// <summary>Bytes an element, 0 unless there is exactly one type.</summary>
        public int Size => types switch
        {
            NumberTypes.Int8 => 1,
            NumberTypes.Int16 or NumberTypes.Float16 => 2,
            NumberTypes.Int32 or NumberTypes.Float32 => 4,
            NumberTypes.Int64 or NumberTypes.Float64 => 8,
            _ => 0,
        };

        public static NumberTypes Of(CvTerm term) => term switch
        {
            CvTerm.Float16 => NumberTypes.Float16,
            CvTerm.Float32 => NumberTypes.Float32,
            CvTerm.Float64 => NumberTypes.Float64,
            CvTerm.Int8 => NumberTypes.Int8,
            CvTerm.Int16 => NumberTypes.Int16,
            CvTerm.Int32 or CvTerm.ObsoleteInt32 => NumberTypes.Int32,
            CvTerm.Int64 or CvTerm.ObsoleteInt64 => NumberTypes.Int64,
            _ => NumberTypes.None,
        };

        /// <summary>The type of <paramref name="bytes"/>, which hold <paramref name="count"/> elements. None if no type fits.</summary>
        public NumberTypes Settle(ReadOnlySpan<byte> bytes, double? count)
        {
            var size = count is null ? types.Size : bytes.Length / count.Value;
            if (size == 0 || bytes.Length % size != 0)
            {
                return NumberTypes.None;
            }

            var isFloat = types == NumberTypes.None || (types & Floats) != 0;
            return size switch
            {
                1 => types & NumberTypes.Int8,
                2 => types.HasFlag(NumberTypes.Int16) ? NumberTypes.Int16 : types & NumberTypes.Float16,
                4 => isFloat && !AreSmallIntegers<int>(bytes, 1 << 23) ? NumberTypes.Float32 : NumberTypes.Int32,
                8 => AreSmallIntegers<long>(bytes, 1L << 52) || (!isFloat && !AreHugeIntegers(bytes))
                    ? NumberTypes.Int64
                    : NumberTypes.Float64,
                _ => NumberTypes.None,
            };
        }

        /// <summary>Widens little-endian <paramref name="bytes"/> of this one type.</summary>
        public void Widen(ReadOnlySpan<byte> bytes, Span<double> values)
        {
            switch (types)
            {
                case NumberTypes.Float16:
                    Widen<Half>(bytes, values);
                    break;
                case NumberTypes.Float32:
                    Widen<float>(bytes, values);
                    break;
                case NumberTypes.Int8:
                    Widen<sbyte>(bytes, values);
                    break;
                case NumberTypes.Int16:
                    Widen<short>(bytes, values);
                    break;
                case NumberTypes.Int32:
                    Widen<int>(bytes, values);
                    break;
                case NumberTypes.Int64:
                    Widen<long>(bytes, values);
                    break;
                default:
                    MemoryMarshal.Cast<byte, double>(bytes).CopyTo(values);
                    break;
            }
        }
    }

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T> => TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(bytes), values);

    /// <summary>
    /// As floats these would all be zero or subnormal, which no instrument records: they are integers under the wrong term.
    /// </summary>
    private static bool AreSmallIntegers<T>(ReadOnlySpan<byte> bytes, T smallestNormal)
        where T : struct, IBinaryInteger<T>
    {
        var values = MemoryMarshal.Cast<byte, T>(bytes);
        return !values.ContainsAnyExceptInRange(T.Zero, smallestNormal - T.One) && values.ContainsAnyExcept(T.Zero);
    }

    /// <summary>No count exceeds 2^60, whereas the bits of any ordinary double do.</summary>
    private static bool AreHugeIntegers(ReadOnlySpan<byte> bytes) =>
        MemoryMarshal.Cast<byte, long>(bytes).ContainsAnyInRange(1L << 60, long.MaxValue);
}
