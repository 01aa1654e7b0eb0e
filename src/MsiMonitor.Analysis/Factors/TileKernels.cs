using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MsiMonitor.Analysis.Factors;

/// <summary>
/// The products that both factorisations spend their time in, on tiles of a <see cref="TiledMatrix"/>. NaN passes through.
/// Other processors may round differently, since they differ in vector width and in fusing a multiply with its add.
/// </summary>
internal static class TileKernels
{
    /// <summary>Vectors in one column of a tile. With two columns at a time, eight sums and four operands fit in 16 registers.</summary>
    public const int Vectors = 4;

    public static Span<Vector<float>> AsVectors(this Span<float> tile) => MemoryMarshal.Cast<float, Vector<float>>(tile);

    /// <summary>Column j of <paramref name="product"/> becomes the sum over i of column i of the tile times factors[j, i].</summary>
    /// <param name="factors">Row after row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<float> tile, ReadOnlySpan<float> factors, Span<float> product)
    {
        var (inputs, outputs) = (tile.Length / TiledMatrix.TileRows, product.Length / TiledMatrix.TileRows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(factors.Length, inputs * outputs);
        var result = product.AsVectors();
        for (var j = 0; j < outputs; j += 2)
        {
            // An odd last column is computed twice.
            var next = Math.Min(j + 1, outputs - 1);
            ReadOnlySpan<float> first = factors.Slice(j * inputs, inputs), second = factors.Slice(next * inputs, inputs);
            Vector<float> a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
            ref var x = ref MemoryMarshal.GetReference(tile.AsVectors());
            for (var i = 0; i < first.Length; i++, x = ref Unsafe.Add(ref x, Vectors))
            {
                Vector<float> a = new(first[i]), b = new(second[i]);
                Vector<float> x0 = x, x1 = Unsafe.Add(ref x, 1), x2 = Unsafe.Add(ref x, 2), x3 = Unsafe.Add(ref x, 3);
                (a0, a1, a2, a3) = (Fused(a, x0, a0), Fused(a, x1, a1), Fused(a, x2, a2), Fused(a, x3, a3));
                (b0, b1, b2, b3) = (Fused(b, x0, b0), Fused(b, x1, b1), Fused(b, x2, b2), Fused(b, x3, b3));
            }

            Span<Vector<float>> own = result.Slice(j * Vectors, Vectors), other = result.Slice(next * Vectors, Vectors);
            (own[0], own[1], own[2], own[3]) = (a0, a1, a2, a3);
            (other[0], other[1], other[2], other[3]) = (b0, b1, b2, b3);
        }
    }

    /// <summary>Adds the dot product of left column k and right column i to sums[k, i], whose lanes <see cref="Drain"/> adds up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(Span<float> left, Span<float> right, Span<Vector<float>> sums)
    {
        var (lefts, rights) = (left.Length / TiledMatrix.TileRows, right.Length / TiledMatrix.TileRows);
        for (var k = 0; k < lefts; k += 2)
        {
            // An odd last column is paired with zeros, and its sums stand in for the missing ones.
            var next = Math.Min(k + 1, lefts - 1);
            Span<Vector<float>> a = left.AsVectors().Slice(k * Vectors, Vectors), b = left.AsVectors().Slice(next * Vectors, Vectors);
            var (a0, a1, a2, a3) = (a[0], a[1], a[2], a[3]);
            var (b0, b1, b2, b3) = next > k ? (b[0], b[1], b[2], b[3]) : default;
            Span<Vector<float>> first = sums.Slice(k * rights, rights), second = sums.Slice(next * rights, rights);
            ref var x = ref MemoryMarshal.GetReference(right.AsVectors());
            for (var i = 0; i < first.Length; i++, x = ref Unsafe.Add(ref x, Vectors))
            {
                Vector<float> x0 = x, x1 = Unsafe.Add(ref x, 1), x2 = Unsafe.Add(ref x, 2), x3 = Unsafe.Add(ref x, 3);
                first[i] = Fused(a3, x3, Fused(a2, x2, Fused(a1, x1, Fused(a0, x0, first[i]))));
                second[i] = Fused(b3, x3, Fused(b2, x2, Fused(b1, x1, Fused(b0, x0, second[i]))));
            }
        }
    }

    /// <summary>The totals of what <see cref="Accumulate"/> gathered in each part. It leaves the parts zero.</summary>
    public static double[] Drain(Vector<float>[][] parts)
    {
        var totals = new double[parts[0].Length];
        foreach (var sums in parts)
        {
            for (var i = 0; i < sums.Length; i++)
            {
                (totals[i], sums[i]) = (totals[i] + Vector.Sum(sums[i]), default);
            }
        }

        return totals;
    }

    /// <summary>
    /// Brings each pixel's x towards the non-negative minimum of x'Gx / 2 - x'b by sweeps of coordinate descent, from where it is.
    /// A component whose diagonal entry is 0 becomes 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveNonNegative(Span<float> x, Span<float> b, ReadOnlySpan<float> gram, int sweeps)
    {
        var size = x.Length / TiledMatrix.TileRows;
        for (var step = 0; step < sweeps * size; step++)
        {
            var k = step % size;
            Span<Vector<float>> own = x.AsVectors().Slice(k * Vectors, Vectors), target = b.AsVectors().Slice(k * Vectors, Vectors);
            Vector<float> r0 = target[0], r1 = target[1], r2 = target[2], r3 = target[3];
            own.Clear();
            ref var other = ref MemoryMarshal.GetReference(x.AsVectors());
            foreach (var overlap in gram.Slice(k * size, size))
            {
                var g = new Vector<float>(-overlap);
                (r0, r1) = (Fused(g, other, r0), Fused(g, Unsafe.Add(ref other, 1), r1));
                (r2, r3) = (Fused(g, Unsafe.Add(ref other, 2), r2), Fused(g, Unsafe.Add(ref other, 3), r3));
                other = ref Unsafe.Add(ref other, Vectors);
            }

            var scale = gram[(k * size) + k] is > 1e-30f and var diagonal ? 1 / diagonal : 0;
            (own[0], own[1], own[2], own[3]) = (Positive(r0 * scale), Positive(r1 * scale), Positive(r2 * scale), Positive(r3 * scale));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Positive(Vector<float> value) => Vector.MaxNative(value, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Fused(Vector<float> a, Vector<float> b, Vector<float> sum) => Vector.MultiplyAddEstimate(a, b, sum);
}
