using System.Numerics;

namespace MsiMonitor.Checks.Texture;

/// <summary>A running mean for each tracked ion. Ions that were found later have fewer terms.</summary>
internal sealed class IonSum
{
    private double[] _sums = [];
    private double[] _counts = [];

    public double Count(int ion) => _counts.ElementAtOrDefault(ion);

    /// <summary>NaN for an ion without a term.</summary>
    public double Mean(int ion) => _sums.ElementAtOrDefault(ion) / Count(ion);

    /// <summary>Adds the squares of <paramref name="a"/> less <paramref name="b"/>, for as many ions as there are sums.</summary>
    public static void AddSquaredDifference(Span<float> sums, ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        var ion = 0;
        for (; ion <= sums.Length - Vector<float>.Count; ion += Vector<float>.Count)
        {
            var difference = new Vector<float>(a[ion..]) - new Vector<float>(b[ion..]);
            (new Vector<float>(sums[ion..]) + (difference * difference)).CopyTo(sums[ion..]);
        }

        for (; ion < sums.Length; ion++)
        {
            sums[ion] += (a[ion] - b[ion]) * (a[ion] - b[ion]);
        }
    }

    /// <param name="sums">For each ion, the sum of <paramref name="count"/> terms.</param>
    public void Add(ReadOnlySpan<float> sums, int count)
    {
        Reserve(sums.Length);
        for (var ion = 0; ion < sums.Length; ion++)
        {
            (_sums[ion], _counts[ion]) = (_sums[ion] + sums[ion], _counts[ion] + count);
        }
    }

    /// <summary>Adds one term for each ion. The squares may be too large for single precision.</summary>
    public void AddSquares(ReadOnlySpan<float> values)
    {
        Reserve(values.Length);
        for (var ion = 0; ion < values.Length; ion++)
        {
            (_sums[ion], _counts[ion]) = (_sums[ion] + ((double)values[ion] * values[ion]), _counts[ion] + 1);
        }
    }

    public void Add(IonSum other)
    {
        Reserve(other._sums.Length);
        for (var ion = 0; ion < other._sums.Length; ion++)
        {
            (_sums[ion], _counts[ion]) = (_sums[ion] + other._sums[ion], _counts[ion] + other._counts[ion]);
        }
    }

    private void Reserve(int ions)
    {
        Array.Resize(ref _sums, Math.Max(ions, _sums.Length));
        Array.Resize(ref _counts, _sums.Length);
    }
}
