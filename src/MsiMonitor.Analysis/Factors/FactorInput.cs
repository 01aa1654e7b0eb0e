using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Factors;

/// <summary>A feature table made ready for factorising: without negative values, and in a unit that keeps single precision safe.</summary>
/// <param name="Unit">What a value of 1 stands for.</param>
/// <param name="Rank">The most components that its pixels and features with any signal can carry.</param>
internal sealed record FactorInput(TiledMatrix Values, double Unit, int Rank, string Name, IReadOnlyList<string> Notes)
{
    /// <param name="normalizeTic">Scales every pixel to the mean total.</param>
    /// <exception cref="UnusableInputException">The table has no signal.</exception>
    public static FactorInput Of(FeatureTable table, bool normalizeTic = false)
    {
        var (byRow, byFeature, negatives) = (new double[table.Rows], new float[table.Features], 0L);
        var positive = new float[table.Features];
        for (var row = 0; row < table.Rows; row++)
        {
            var values = table.Row(row);
            TensorPrimitives.Max<float>(values, 0, positive);
            TensorPrimitives.Max<float>(byFeature, positive, byFeature);
            byRow[row] = TensorPrimitives.Sum<float>(positive);
            var isUnchanged = MemoryMarshal.AsBytes(values).SequenceEqual(MemoryMarshal.AsBytes(positive.AsSpan()));
            negatives += isUnchanged ? 0 : values.ToArray().Count(value => value < 0);
        }

        var name = string.Join(", ", table.Runs.Select(run => run.Header.Name));
        var (pixels, features) = (byRow.Count(total => total > 0), byFeature.Count(highest => highest > 0));
        var unit = pixels > 0 ? byRow.Sum() / pixels : throw new UnusableInputException(name, "it holds no signal to unmix");
        var gains = Array.ConvertAll(byRow, total => 1 / (normalizeTic && total > 0 ? total : unit));
        (long Count, string What)[] remarks =
        [
            (negatives, "negative values count as 0"),
            (table.Rows - pixels, "pixels are empty, and hold none of any component"),
            (table.Features - features, "features are empty, and are 0 in every spectrum"),
        ];
        return new FactorInput(
            Tile(table, gains),
            unit,
            Math.Min(pixels, features),
            name,
            [.. remarks.Where(remark => remark.Count > 0).Select(remark => $"{remark.Count} {remark.What}.")]);
    }

    /// <exception cref="UnusableInputException">There are too few pixels or features for so many components.</exception>
    public int Require(int components) => components <= Rank
        ? components
        : throw new UnusableInputException(Name, $"its pixels and features with signal can carry {Rank} components, not {components}");

    private static TiledMatrix Tile(FeatureTable table, double[] gains)
    {
        var matrix = new TiledMatrix(table.Rows, table.Features);
        Parallel.For(0, matrix.Tiles, tile =>
        {
            var first = tile * TiledMatrix.TileRows;
            for (var row = first; row < Math.Min(table.Rows, first + TiledMatrix.TileRows); row++)
            {
                Span<float> source = table.Row(row), target = matrix.Tile(tile)[(row - first)..];
                for (var i = 0; i < source.Length; i++)
                {
                    target[i * TiledMatrix.TileRows] = (float)(float.MaxNative(source[i], 0) * gains[row]);
                }
            }
        });
        return matrix;
    }
}
