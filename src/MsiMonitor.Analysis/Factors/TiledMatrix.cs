using System.Numerics;

namespace MsiMonitor.Analysis.Factors;

/// <summary>
/// A matrix with a row for each pixel, stored in tiles of a few dozen pixels. Within a tile, each column's values lie side by side, so
/// that the kernels vectorise over pixels whatever the number of columns, and a tile stays in the cache for a whole update.
/// Rows past the last are zero.
/// </summary>
internal sealed class TiledMatrix(int rows, int columns)
{
    /// <summary>Work is cut into this many parts and summed in their order, so that no result depends on the number of cores.</summary>
    private const int MaxParts = 8;

    private readonly float[] _values = new float[checked((rows + TileRows - 1) / TileRows * TileRows * columns)];

    public static int TileRows => TileKernels.Vectors * Vector<float>.Count;

    public int Rows => rows;

    public int Columns => columns;

    public int Tiles => (rows + TileRows - 1) / TileRows;

    public int Parts => Math.Min(MaxParts, Tiles);

    public Span<float> Values => _values;

    public ref float this[int row, int column] => ref _values[(((row / TileRows * columns) + column) * TileRows) + (row % TileRows)];

    public static TiledMatrix Of(int rows, int columns, Func<int, int, float> value)
    {
        var matrix = new TiledMatrix(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            var own = matrix.Tile(row / TileRows)[(row % TileRows)..];
            for (var column = 0; column < columns; column++)
            {
                own[column * TileRows] = value(row, column);
            }
        }

        return matrix;
    }

    public Span<float> Tile(int tile) => _values.AsSpan(tile * columns * TileRows, columns * TileRows);

    public TiledMatrix Clone()
    {
        var copy = new TiledMatrix(rows, columns);
        Values.CopyTo(copy.Values);
        return copy;
    }

    /// <summary>For each part, room for the sums of <see cref="TileKernels.Accumulate"/>.</summary>
    public Vector<float>[][] NewSums(int count) => [.. Enumerable.Range(0, Parts).Select(_ => new Vector<float>[count])];

    /// <summary>Runs <paramref name="work"/> on every core, with each part's number, first tile and the tile after its last.</summary>
    public void ForEachPart(Action<int, int, int> work, CancellationToken cancellation) => Parallel.For(
        0,
        Parts,
        new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
        part => work(part, part * Tiles / Parts, (part + 1) * Tiles / Parts));
}
