using System.Numerics.Tensors;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>
/// Sorts a run's pixels into a few dozen types by the proportions of their ions. Whether a type is tissue can be decided again at any
/// time, so a pixel that remembers its type can be labelled again without its ions. Each line may found new types, and the most
/// similar ones merge, by Ward's criterion on the Hellinger distance. A type's number stays valid through merges.
/// </summary>
internal sealed class SpectralTypes
{
    private const int MaxTypes = 32;
    private const int NewTypesPerLine = 2;

    /// <summary>Short lines wait until this many pixels have passed, so that numbers are spent by the pixel and not by the line.</summary>
    private const int PixelsPerNewType = 16;

    /// <summary>Bounds the memory. That is more than 30,000 lines.</summary>
    private const int MaxNumbers = ushort.MaxValue;

    /// <summary>No type weighs more in a merge, or the shades of a wide margin would crowd out the first tissue.</summary>
    private const int MaxWeight = 256;

    private readonly List<SpectralType> _types = [];

    /// <summary>For each number ever given, the type that holds its pixels now.</summary>
    private readonly List<SpectralType?> _byNumber = [null];

    private float[] _direction = [];
    private int _sinceNewType = NewTypesPerLine * PixelsPerNewType;

    public IReadOnlyList<SpectralType> All => _types;

    /// <summary>How many numbers have been given, 0 included.</summary>
    public int Numbers => _byNumber.Count;

    /// <summary>Null only for pixels from before any ion was tracked, and only until a line with ions has been learnt.</summary>
    public SpectralType? this[int number] => _byNumber[number];

    /// <summary>Gives each of a line's pixels from <paramref name="from"/> on its type's number, and learns from them.</summary>
    /// <param name="mask">1 for each ion that is to count, else 0.</param>
    /// <returns>0 for a pixel that has none of the tracked ions.</returns>
    public int[] Learn(Line line, int from, float[] mask)
    {
        var (count, ions) = (line.Count - from, line.IonCount);
        var (nearest, likeness) = (new SpectralType?[count], new float[count]);
        Array.Resize(ref _direction, Math.Max(_direction.Length, count * ions));
        int[] lit = [.. Enumerable.Range(0, count).Where(i => ToDirection(line.Ions(from + i), mask, _direction.AsSpan(i * ions, ions)))];
        void Offer(SpectralType type)
        {
            var centre = type.Direction(ions);
            foreach (var i in lit)
            {
                if (TensorPrimitives.Dot(centre, _direction.AsSpan(i * ions, ions)) is var own && (own > likeness[i] || nearest[i] is null))
                {
                    (nearest[i], likeness[i]) = (type, own);
                }
            }
        }

        _types.ForEach(Offer);
        _sinceNewType = Math.Min(_sinceNewType + lit.Length, NewTypesPerLine * PixelsPerNewType);
        for (; _sinceNewType >= PixelsPerNewType && lit.Length > 0 && Numbers < MaxNumbers; _sinceNewType -= PixelsPerNewType)
        {
            Offer(Found(WorstServed(lit, likeness), ions));
        }

        Array.ForEach(lit, i => nearest[i]!.Add(_direction.AsSpan(i * ions, ions)));
        _byNumber[0] ??= _types.MaxBy(type => type.Pixels);
        var numbers = Array.ConvertAll(nearest, type => type?.Number ?? 0);
        _types.RemoveAll(type => type.Pixels == 0);
        while (_types.Count > MaxTypes)
        {
            MergeClosest(ions);
        }

        return numbers;
    }

    /// <summary>The square roots of the ions' shares, which make a vector of unit length. False if the pixel has none.</summary>
    private static bool ToDirection(ReadOnlySpan<float> ions, float[] mask, Span<float> direction)
    {
        TensorPrimitives.Multiply(ions, mask.AsSpan(0, ions.Length), direction);
        var total = TensorPrimitives.Sum<float>(direction);
        if (!float.IsNormal(total))
        {
            return false;
        }

        TensorPrimitives.Divide<float>(direction, total, direction);
        TensorPrimitives.Sqrt<float>(direction, direction);
        return true;
    }

    /// <summary>Three neighbours that all lack a like type. A single such pixel is only noise.</summary>
    private static int[] WorstServed(int[] lit, float[] likeness)
    {
        if (lit.Length < 3)
        {
            return lit;
        }

        var first = Enumerable.Range(0, lit.Length - 2)
            .MinBy(i => Math.Max(likeness[lit[i]], Math.Max(likeness[lit[i + 1]], likeness[lit[i + 2]])));
        return lit[first..(first + 3)];
    }

    private SpectralType Found(int[] pixels, int ions)
    {
        var centre = new float[ions];
        Array.ForEach(pixels, i => TensorPrimitives.Add(centre, _direction.AsSpan(i * ions, ions), centre));
        var type = new SpectralType(Numbers, centre);
        _types.Add(type);
        _byNumber.Add(type);
        return type;
    }

    private void MergeClosest(int ions)
    {
        var (least, kept, gone) = (float.MaxValue, _types[0], _types[1]);
        for (var a = 0; a < _types.Count; a++)
        {
            for (var b = a + 1; b < _types.Count; b++)
            {
                var (m, n) = (Math.Min(_types[a].Pixels, MaxWeight), Math.Min(_types[b].Pixels, MaxWeight));
                var cost = (1 - TensorPrimitives.Dot(_types[a].Direction(ions), _types[b].Direction(ions))) * m * n / (m + n);
                (least, kept, gone) = cost < least ? (cost, _types[a], _types[b]) : (least, kept, gone);
            }
        }

        kept.Absorb(gone);
        _types.Remove(gone);
        for (var number = 0; number < _byNumber.Count; number++)
        {
            _byNumber[number] = _byNumber[number] == gone ? kept : _byNumber[number];
        }
    }
}
