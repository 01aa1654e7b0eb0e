using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Gain;

/// <summary>
/// Some pixels of a line, split into what they are made of and how bright they are. Anatomy changes both; an instrument that gains or
/// loses sensitivity changes the brightness alone. Square roots keep counting noise even and one dominant ion from deciding everything.
/// </summary>
internal sealed class LineSample
{
    /// <summary>So many vectors of pixels are compared at once, which hides the latency of each multiply-add.</summary>
    private const int Unroll = 4;

    /// <summary>A row for each ion and a column of unit length for each pixel.</summary>
    private readonly float[] _directions;
    private readonly int _ionCount;

    /// <param name="pixels">Indices into the line. Those that lack either set of ions are left out.</param>
    /// <param name="describing">The ions that say what a pixel is made of.</param>
    /// <param name="measured">The ions that say how bright it is.</param>
    public LineSample(Line line, int[] pixels, int[] describing, int[] measured)
    {
        var block = Unroll * Vector<float>.Count;
        (Stride, _ionCount) = (Math.Max(1, (pixels.Length + block - 1) / block) * block, describing.Length);
        (_directions, Levels, Positions) = (new float[describing.Length * Stride], new float[Stride], new float[Stride]);
        Array.Fill(Positions, float.MaxValue);
        Span<float> roots = stackalloc float[Math.Max(describing.Length, measured.Length)];
        foreach (var pixel in pixels)
        {
            var level = TensorPrimitives.Sum(Roots(line.Ions(pixel), measured, roots));
            var own = describing == measured ? roots : Roots(line.Ions(pixel), describing, roots);
            var length = TensorPrimitives.Norm(own);
            if (float.IsNormal(level) && float.IsNormal(length))
            {
                for (var ion = 0; ion < own.Length; ion++)
                {
                    _directions[(ion * Stride) + Count] = own[ion] / length;
                }

                (Levels[Count], Positions[Count]) = (2 * MathF.Log(level), line[pixel].Along - line.Low);
                Count++;
            }
        }

        Origin = line.Low;
    }

    public int Count { get; }

    /// <summary>The room that <see cref="Likeness"/> needs: at least <see cref="Count"/>, in whole vectors.</summary>
    public int Stride { get; }

    /// <summary>The natural logarithm of each pixel's brightness.</summary>
    public float[] Levels { get; }

    /// <summary>Along the line, from <see cref="Origin"/>. Past <see cref="Count"/> they are too far away to match anything.</summary>
    public float[] Positions { get; }

    public long Origin { get; }

    /// <summary>How unlike neighbours typically are, which is noise: the squared Hellinger distance, from 0 to 1.</summary>
    public double NeighbourDistance()
    {
        var likeness = new float[Count - 1];
        for (var ion = 0; ion < _ionCount; ion++)
        {
            var row = _directions.AsSpan(ion * Stride, Count);
            TensorPrimitives.MultiplyAdd<float>(row[1..], row[..^1], likeness, likeness);
        }

        return 1 - Robust.QuantileInPlace(Array.ConvertAll(likeness, value => (double)value), 0.5);
    }

    /// <summary>One minus the squared Hellinger distance from a pixel to each of <paramref name="others"/>.</summary>
    public void Likeness(int pixel, LineSample others, Span<float> likeness)
    {
        var rows = MemoryMarshal.Cast<float, Vector<float>>(others._directions.AsSpan());
        var result = MemoryMarshal.Cast<float, Vector<float>>(likeness[..others.Stride]);
        for (var at = 0; at < result.Length; at += Unroll)
        {
            Vector<float> a = default, b = default, c = default, d = default;
            for (var i = 0; i < _ionCount; i++)
            {
                var own = new Vector<float>(_directions[(i * Stride) + pixel]);
                var row = rows.Slice((i * result.Length) + at, Unroll);
                (a, b) = (Vector.MultiplyAddEstimate(own, row[0], a), Vector.MultiplyAddEstimate(own, row[1], b));
                (c, d) = (Vector.MultiplyAddEstimate(own, row[2], c), Vector.MultiplyAddEstimate(own, row[3], d));
            }

            (result[at], result[at + 1], result[at + 2], result[at + 3]) = (a, b, c, d);
        }
    }

    private static Span<float> Roots(ReadOnlySpan<float> ions, int[] chosen, Span<float> room)
    {
        var roots = room[..chosen.Length];
        for (var i = 0; i < chosen.Length; i++)
        {
            roots[i] = ions[chosen[i]];
        }

        TensorPrimitives.Sqrt<float>(roots, roots);
        return roots;
    }
}
