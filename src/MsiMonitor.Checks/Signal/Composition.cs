using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Signal;

/// <summary>
/// Splits pixels into what they are made of and how bright they are. Anatomy changes both; an instrument that gains or loses
/// sensitivity changes the brightness alone. Square roots keep counting noise even and one dominant ion from deciding everything.
/// </summary>
internal sealed class Composition(int[] ions, int capacity)
{
    /// <summary>How many ions describe a pixel; a multiple of every vector width.</summary>
    public const int MaxIons = 32;

    private readonly float[] _directions = new float[capacity * MaxIons];
    private readonly List<double> _levels = new(capacity);

    public int Count => _levels.Count;

    /// <summary>The natural logarithm of a pixel's brightness; negative infinity if it has none of the ions.</summary>
    public double Level(int pixel) => _levels[pixel];

    public bool IsLit(int pixel) => double.IsFinite(_levels[pixel]);

    /// <summary>The indices of the strongest ions, given each one's summed square roots.</summary>
    public static int[] Strongest(float[] strength, Func<int, bool> include) =>
        [.. Enumerable.Range(0, strength.Length).Where(ion => strength[ion] > 0 && include(ion)).OrderByDescending(ion => strength[ion]).Take(MaxIons)];

    /// <summary>The summed square roots of the first <paramref name="ionCount"/> ions, over the tissue in the lines that know them.</summary>
    public static float[] StrengthOnTissue(IEnumerable<Line> lines, int ionCount)
    {
        var strength = new float[ionCount];
        foreach (var line in lines)
        {
            for (var i = 0; i < line.Count; i++)
            {
                Accumulate(line.Ions(i), strength.AsSpan(0, line[i].IsTissue ? Math.Min(ionCount, line.IonCount) : 0));
            }
        }

        return strength;
    }

    /// <summary>Adds a pixel's square roots to <paramref name="strength"/>, for as many ions as that has room for.</summary>
    public static void Accumulate(ReadOnlySpan<float> pixel, Span<float> strength)
    {
        Span<float> roots = stackalloc float[strength.Length];
        TensorPrimitives.Sqrt(pixel[..strength.Length], roots);
        TensorPrimitives.Add(strength, roots, strength);
    }

    public void Add(ReadOnlySpan<float> pixel)
    {
        var direction = _directions.AsSpan(Count * MaxIons, MaxIons);
        for (var i = 0; i < ions.Length; i++)
        {
            direction[i] = MathF.Sqrt(pixel[ions[i]]);
        }

        var sum = TensorPrimitives.Sum<float>(direction);
        _levels.Add(2 * Math.Log(sum));
        TensorPrimitives.Divide(direction, sum > 0 ? TensorPrimitives.Norm<float>(direction) : 1, direction);
    }

    /// <summary>How unlike two pixels are: the squared Hellinger distance, from 0 for the same proportions to 1 for no ion in common.</summary>
    public float Distance(int pixel, Composition others, int other)
    {
        var a = MemoryMarshal.Cast<float, Vector<float>>(_directions.AsSpan(pixel * MaxIons, MaxIons));
        var b = MemoryMarshal.Cast<float, Vector<float>>(others._directions.AsSpan(other * MaxIons, MaxIons));
        var products = Vector<float>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            products += a[i] * b[i];
        }

        return MathF.Max(0, 1 - Vector.Sum(products));
    }
}
