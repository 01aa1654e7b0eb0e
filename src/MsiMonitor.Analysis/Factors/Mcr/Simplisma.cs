using System.Numerics.Tensors;

namespace MsiMonitor.Analysis.Factors.Mcr;

/// <summary>Finds the purest pixels (Windig and Guilment 1991): the most uneven spectra that are least like those before.</summary>
internal static class Simplisma
{
    /// <summary>Keeps dim pixels, which noise makes uneven, from passing for pure. A share of the highest mean.</summary>
    private const double Offset = 0.05;

    public static int[] PurestRows(TiledMatrix data, int count, CancellationToken cancellation)
    {
        var n = data.Columns;
        var means = Array.ConvertAll(Project(data, [.. Enumerable.Repeat(1f, n)], cancellation), sum => (double)sum / n);
        var left = new double[data.Tiles * TiledMatrix.TileRows];
        for (var tile = 0; tile < data.Tiles; tile++)
        {
            var values = data.Tile(tile);
            for (var at = 0; at < values.Length; at++)
            {
                left[(tile * TiledMatrix.TileRows) + (at % TiledMatrix.TileRows)] += (double)values[at] * values[at];
            }
        }

        var offset = Offset * means.Max();
        double Weight(int row)
        {
            var deviation = Math.Sqrt(Math.Max(0, (left[row] / n) - (means[row] * means[row])));
            return (deviation + (1e-6 * offset)) / (means[row] + offset) / ((means[row] * means[row]) + Math.Pow(deviation + offset, 2));
        }

        // The paper's determinant is the same for all pixels, but for the squared length of what the chosen ones leave of each.
        double[] weights = [.. Enumerable.Range(0, data.Rows).Select(Weight)];
        var (chosen, directions, purity) = (new List<int>(), new List<float[]>(), new double[data.Rows]);
        while (chosen.Count < count)
        {
            TensorPrimitives.Multiply<double>(weights, left.AsSpan(0, data.Rows), purity);
            chosen.ForEach(row => purity[row] = double.MinValue);
            chosen.Add(TensorPrimitives.IndexOfMax<double>(purity));
            float[] direction = [.. Enumerable.Range(0, n).Select(i => data[chosen[^1], i])];
            foreach (var earlier in directions)
            {
                TensorPrimitives.MultiplyAdd(earlier, -TensorPrimitives.Dot(earlier, direction), direction, direction);
            }

            TensorPrimitives.Divide(direction, Math.Max(TensorPrimitives.Norm(direction), 1e-6f), direction);
            directions.Add(direction);
            var along = Project(data, direction, cancellation);
            for (var row = 0; row < along.Length; row++)
            {
                left[row] -= (double)along[row] * along[row];
            }
        }

        return [.. chosen];
    }

    private static float[] Project(TiledMatrix data, float[] direction, CancellationToken cancellation)
    {
        var along = new TiledMatrix(data.Rows, 1);
        data.ForEachPart(
            (_, first, end) =>
            {
                for (var tile = first; tile < end; tile++)
                {
                    TileKernels.Multiply(data.Tile(tile), direction, along.Tile(tile));
                }
            },
            cancellation);
        return along.Values[..data.Rows].ToArray();
    }
}
