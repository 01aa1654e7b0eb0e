using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Analysis.Factors.Mcr;

/// <summary>The leading singular values of a table, and the number of components that they suggest.</summary>
internal static class SingularValues
{
    private const int Spare = 8;
    private const int Passes = 4;

    /// <summary>A value this many times the next stands clear of what follows.</summary>
    private const double Gap = 1.3;

    private const double Explained = 0.95;

    /// <summary>By subspace iteration, so those within the noise come out a few percent low.</summary>
    public static double[] Leading(TiledMatrix data, int count, int seed, CancellationToken cancellation)
    {
        var size = Math.Min(count + Spare, data.Columns);
        var product = Matrix<double>.Build.Random(data.Columns, size, seed);
        var basis = product;
        var sums = data.NewSums(size * data.Columns);
        for (var pass = 0; pass < Passes; pass++)
        {
            basis = product.QR(QRMethod.Thin).Q;
            var factors = Array.ConvertAll(basis.ToColumnMajorArray(), value => (float)value);
            data.ForEachPart(
                (part, first, end) =>
                {
                    using var scores = new Scratch<float>(size * TiledMatrix.TileRows);
                    for (var tile = first; tile < end; tile++)
                    {
                        TileKernels.Multiply(data.Tile(tile), factors, scores.Span);
                        TileKernels.Accumulate(scores.Span, data.Tile(tile), sums[part]);
                    }
                },
                cancellation);
            product = Matrix<double>.Build.Dense(data.Columns, size, TileKernels.Drain(sums));
        }

        var squares = basis.TransposeThisAndMultiply(product).Evd(Symmetricity.Symmetric).EigenValues;
        return [.. squares.Select(square => Math.Sqrt(Math.Max(0, square.Real))).OrderDescending().Take(count)];
    }

    /// <summary>The last clear gap, or as many as explain 95% of the squares if that is more.</summary>
    /// <param name="rank">How many values the table has in all.</param>
    public static int Order(double[] values, double totalSquares, int rank)
    {
        // Single precision leaves values of about this size where there are none.
        var real = values.Count(value => value > 1e-3 * values[0]);
        double[] gaps = [.. Enumerable.Range(1, Math.Min(real, values.Length - 1)).Select(k => values[k - 1] / values[k])];

        // The smallest values are single weak features' noise, and lie far apart too. Among them, only the widest gap of all counts.
        var gap = Enumerable.Range(1, gaps.Length).LastOrDefault(k => gaps[k - 1] >= (2 * k <= rank ? Gap : Math.Max(Gap, gaps.Max())));
        var enough = Enumerable.Range(1, real)
            .FirstOrDefault(k => values.Take(k).Sum(value => value * value) >= Explained * totalSquares, real);
        return Math.Max(gap, enough);
    }
}
