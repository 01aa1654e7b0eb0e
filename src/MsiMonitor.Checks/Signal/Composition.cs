using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Signal;

/// <summary>
/// Splits pixels into what they are made of and how bright they are. Anatomy changes both; an instrument that gains or loses
/// sensitivity changes the brightness alone. Square roots keep counting noise even and one dominant ion from deciding everything.
/// </summary>
internal sealed class Composition
{
    /// <summary>How many ions describe a pixel.</summary>
    public const int MaxIons = 32;

    /// <summary>So many vectors of pixels are compared at once, which hides the latency of each multiply-add.</summary>
    private const int Unroll = 4;

    /// <summary>A row for each ion and a column for each pixel. A lit pixel's column has unit length; the others are zero.</summary>
    private readonly float[] _directions;
    private readonly float[] _levels;
    private readonly int _ionCount;

    /// <param name="ions">Which of a pixel's intensities describe it.</param>
    /// <param name="pixel">The intensities of each of the <paramref name="count"/> pixels; empty for one to leave dark.</param>
    public Composition(int[] ions, int count, Func<int, ReadOnlySpan<float>> pixel)
    {
        var block = Unroll * Vector<float>.Count;
        (Count, Stride, _ionCount) = (count, Math.Max(1, (count + block - 1) / block) * block, ions.Length);
        (_directions, _levels) = (new float[ions.Length * Stride], new float[Stride]);
        for (var p = 0; p < count; p++)
        {
            var intensities = pixel(p);
            for (var i = 0; i < ions.Length && !intensities.IsEmpty; i++)
            {
                _directions[(i * Stride) + p] = intensities[ions[i]];
            }
        }

        Normalise();
    }

    public int Count { get; }

    /// <summary>The room that <see cref="Likeness"/> needs: <see cref="Count"/>, rounded up to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>The natural logarithm of a pixel's brightness; negative infinity if it has none of the ions.</summary>
    public double Level(int pixel) => _levels[pixel];

    public bool IsLit(int pixel) => float.IsFinite(_levels[pixel]);

    /// <summary>The indices of the strongest ions, given each one's summed square roots.</summary>
    public static int[] Strongest(float[] strength, Func<int, bool> include) =>
    [
        .. Enumerable.Range(0, strength.Length)
            .Where(ion => strength[ion] > 0 && include(ion))
            .OrderByDescending(ion => strength[ion])
            .Take(MaxIons),
    ];

    /// <summary>The summed square roots of the first <paramref name="ionCount"/> ions, over the lines' tissue.</summary>
    public static float[] StrengthOnTissue(IEnumerable<Line> lines, int ionCount)
    {
        var strength = new float[ionCount];
        foreach (var line in lines)
        {
            var known = strength.AsSpan(0, Math.Min(ionCount, line.IonCount));
            TensorPrimitives.Add(known, line.TissueStrength[..known.Length], known);
        }

        return strength;
    }

    /// <summary>How unlike two pixels are: the squared Hellinger distance, from 0 for equal proportions to 1 for no common ion.</summary>
    public float Distance(int pixel, Composition others, int other)
    {
        var likeness = 0f;
        for (var i = 0; i < _ionCount; i++)
        {
            likeness += _directions[(i * Stride) + pixel] * others._directions[(i * others.Stride) + other];
        }

        return MathF.Max(0, 1 - likeness);
    }

    /// <summary>One minus the <see cref="Distance"/> from a pixel to each of <paramref name="others"/>; 0 past the last of them.</summary>
    public void Likeness(int pixel, Composition others, Span<float> likeness)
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

    private void Normalise()
    {
        // The squared length of a column of square roots is the sum of the intensities.
        var lengths = new float[Stride];
        for (var i = 0; i < _ionCount; i++)
        {
            var row = _directions.AsSpan(i * Stride, Stride);
            TensorPrimitives.Add(lengths, row, lengths);
            TensorPrimitives.Sqrt<float>(row, row);
            TensorPrimitives.Add(_levels, row, _levels);
        }

        TensorPrimitives.Log<float>(_levels, _levels);
        TensorPrimitives.Multiply<float>(_levels, 2, _levels);
        TensorPrimitives.Max<float>(lengths, float.Epsilon, lengths);
        TensorPrimitives.Sqrt<float>(lengths, lengths);
        for (var i = 0; i < _ionCount; i++)
        {
            var row = _directions.AsSpan(i * Stride, Stride);
            TensorPrimitives.Divide(row, lengths, row);
        }
    }
}
