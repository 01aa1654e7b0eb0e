using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Texture;

/// <summary>
/// Sums over the pixels with peaks of some lines, from which each tracked ion's texture follows. They are taken on square roots, so that a
/// few bright pixels do not decide, and within the tissue, so that its outline does not count as structure. A figure that cannot be had is
/// NaN.
/// </summary>
internal sealed class TextureSums
{
    /// <summary>In pixels. Crystals of matrix are smaller than this, and the anatomy that a run is meant to show is larger.</summary>
    public const int BeyondGrain = 3;

    /// <summary>Odd, so that lines which alternate show as well as bands of a few lines.</summary>
    public const int StreakLag = 3;

    /// <summary>Wider lines are thinned to this many pixels, which keep their true neighbours.</summary>
    private const int MaxPixels = 256;

    /// <summary>A streak must show in both halves of a line, each of at least this many pixels.</summary>
    private const int MinHalfLine = 8;

    private readonly IonSum[] _sums = [.. Enum.GetValues<Term>().Select(_ => new IonSum())];
    private RunningMean _roughness;

    private enum Term
    {
        Root,
        Square,
        Along,
        Across,
        Far,
        Streak,
        StreakSquare,
    }

    /// <summary>The standard deviation of the logarithm of the total ion current between neighbours, as of a single pixel.</summary>
    public double Roughness => _roughness.Value;

    public double Pixels(int ion) => this[Term.Root].Count(ion);

    public double Strength(int ion) => this[Term.Root].Mean(ion);

    /// <summary>The correlation between neighbours, along or across the lines, whichever is less.</summary>
    public double Correlation(int ion) => Math.Min(Correlation(Term.Along, ion), Correlation(Term.Across, ion));

    /// <summary>The correlation along the lines at <see cref="BeyondGrain"/> pixels.</summary>
    public double FarCorrelation(int ion) => Correlation(Term.Far, ion);

    /// <summary>
    /// The variance by which whole lines stand out from those <see cref="StreakLag"/> before and after them, over the squared
    /// <see cref="Strength"/>. It is the product of a line's two halves, in which noise and anatomy cancel.
    /// </summary>
    public Estimate Streaks(int ion)
    {
        var (common, scale) = (this[Term.Streak], Math.Pow(Strength(ion), 2));
        var variance = this[Term.StreakSquare].Mean(ion) - Math.Pow(common.Mean(ion), 2);
        return new(common.Mean(ion) / scale, Math.Sqrt(variance / (common.Count(ion) - 1)) / scale);
    }

    public void Add(TextureSums other)
    {
        for (var term = 0; term < _sums.Length; term++)
        {
            _sums[term].Add(other._sums[term]);
        }

        _roughness.Add(other._roughness);
    }

    /// <param name="lines">Adjacent lines, of which the last is the one to add.</param>
    public void Add(Line[] lines)
    {
        var line = lines[^1];
        var pixels = Array.FindAll(line.Indices(onTissue: true, MaxPixels), i => line[i].Peaks > 0);
        using var buffer = new Scratch<float>(pixels.Length * line.IonCount);
        var roots = buffer.Span;
        var (sums, squares) = (new float[line.IonCount], new float[line.IonCount]);
        for (var p = 0; p < pixels.Length; p++)
        {
            var own = roots.Slice(p * line.IonCount, line.IonCount);
            TensorPrimitives.Sqrt(line.Ions(pixels[p]), own);
            TensorPrimitives.Add<float>(sums, own, sums);
            TensorPrimitives.Add(squares, line.Ions(pixels[p]), squares);
        }

        this[Term.Root].Add(sums, pixels.Length);
        this[Term.Square].Add(squares, pixels.Length);
        AddDifferences(Term.Along, line, pixels, roots, line, 1);
        AddDifferences(Term.Far, line, pixels, roots, line, BeyondGrain);
        AddRoughness(line, pixels);
        if (lines is [.., var above, _])
        {
            AddDifferences(Term.Across, line, pixels, roots, above, 0);
        }

        if (lines.Length > 2 * StreakLag)
        {
            AddStreaks(lines[^((2 * StreakLag) + 1)], lines[^(StreakLag + 1)], line, pixels, roots);
        }
    }

    private IonSum this[Term term] => _sums[(int)term];

    private static int TissueAt(Line line, long along) =>
        line.IndexAt(along) is >= 0 and var i && line.IsTissue(i) && line[i].Peaks > 0 ? i : -1;

    private double Correlation(Term difference, int ion)
    {
        var variance = this[Term.Square].Mean(ion) - Math.Pow(Strength(ion), 2);

        // What is left of a constant ion's variance is rounding.
        return variance > 1e-5 * this[Term.Square].Mean(ion) ? 1 - (this[difference].Mean(ion) / (2 * variance)) : double.NaN;
    }

    private void AddDifferences(Term term, Line line, int[] pixels, ReadOnlySpan<float> roots, Line other, int offset)
    {
        var (sums, neighbour, count) = (new float[other.IonCount], new float[other.IonCount], 0);
        for (var p = 0; p < pixels.Length; p++)
        {
            if (TissueAt(other, line[pixels[p]].Along + offset) is >= 0 and var j)
            {
                TensorPrimitives.Sqrt(other.Ions(j), neighbour);
                IonSum.AddSquaredDifference(sums, roots[(p * line.IonCount)..], neighbour);
                count++;
            }
        }

        this[term].Add(sums, count);
    }

    private void AddRoughness(Line line, int[] pixels)
    {
        // The median absolute difference of two normal values is 0.954 of their standard deviation.
        var typical = pixels.Where(i => line.IsTissue(i + 1)).MedianOf(i => Math.Abs(Math.Log(line[i + 1].Tic / line[i].Tic)) / 0.954);
        if (typical is { } roughness)
        {
            _roughness.Add(roughness * pixels.Length, pixels.Length);
        }
    }

    private void AddStreaks(Line first, Line middle, Line last, int[] pixels, ReadOnlySpan<float> roots)
    {
        var columns = pixels.Select((i, p) => (Last: p, First: TissueAt(first, last[i].Along), Middle: TissueAt(middle, last[i].Along)))
            .Where(column => column is { First: >= 0, Middle: >= 0 })
            .ToArray();
        if (columns.Length / 2 is var half && half < MinHalfLine)
        {
            return;
        }

        // What all ions share is the gain, which has checks of its own.
        float ToLast(Line line) => (float)Math.Exp((last.Gain - line.Gain) / 2);

        var ions = first.IonCount;
        var (ridge, centre, left, right) = (new float[ions], new float[ions], new float[ions], new float[ions]);
        for (var c = 0; c < 2 * half; c++)
        {
            TensorPrimitives.Sqrt(first.Ions(columns[c].First), ridge);
            TensorPrimitives.MultiplyAdd<float>(ridge, ToLast(first), roots.Slice(columns[c].Last * last.IonCount, ions), ridge);
            TensorPrimitives.Sqrt(middle.Ions(columns[c].Middle)[..ions], centre);
            TensorPrimitives.Multiply<float>(centre, ToLast(middle), centre);
            TensorPrimitives.MultiplyAdd<float>(ridge, -0.5f, centre, ridge);
            TensorPrimitives.MultiplyAdd<float>(ridge, 1f / half, c < half ? left : right, c < half ? left : right);
        }

        TensorPrimitives.Multiply<float>(left, right, left);
        this[Term.Streak].Add(left, 1);
        this[Term.StreakSquare].AddSquares(left);
    }
}
