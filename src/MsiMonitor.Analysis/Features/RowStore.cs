using System.Runtime.InteropServices;

namespace MsiMonitor.Analysis.Features;

/// <summary>
/// Collects an unknown number of rows for one exact array. The rows wait in native blocks, each returned to the system as soon as it
/// is copied, so the peak is the table and one block. A growing managed array would need two or three times the table.
/// </summary>
internal sealed class RowStore(int width) : IDisposable
{
    // Above the size up to which the C library keeps freed memory for itself. Pages not yet written cost nothing.
    private const int BlockBytes = 33 << 20;

    private readonly int _rowsPerBlock = (BlockBytes / (Math.Max(width, 1) * sizeof(float))) + 1;
    private readonly Queue<nint> _blocks = [];
    private nint _last;
    private int _rows;

    public void Add(float[] row)
    {
        if (_rows % _rowsPerBlock == 0)
        {
            _blocks.Enqueue(_last = Marshal.AllocHGlobal(_rowsPerBlock * width * sizeof(float)));
        }

        Marshal.Copy(row, 0, Address(_last, _rows++), width);
    }

    /// <summary>Empties the store into an array of these columns, row after row.</summary>
    public float[] Drain(int[] columns)
    {
        var values = GC.AllocateUninitializedArray<float>(_rows * columns.Length);
        var stretches = Stretches(columns);
        for (var row = 0; row < _rows; row++)
        {
            var source = Address(_blocks.Peek(), row);
            foreach (var (start, length) in stretches)
            {
                Marshal.Copy(source + (columns[start] * sizeof(float)), values, (row * columns.Length) + start, length);
            }

            if ((row + 1) % _rowsPerBlock == 0)
            {
                Marshal.FreeHGlobal(_blocks.Dequeue());
            }
        }

        Dispose();
        return values;
    }

    public void Dispose()
    {
        _rows = 0;
        while (_blocks.TryDequeue(out var block))
        {
            Marshal.FreeHGlobal(block);
        }
    }

    /// <summary>Divides a list of columns where they stop being adjacent.</summary>
    private static List<(int Start, int Length)> Stretches(int[] columns)
    {
        var stretches = new List<(int, int)>();
        for (int start = 0, end = 1; end <= columns.Length; end++)
        {
            if (end == columns.Length || columns[end] != columns[end - 1] + 1)
            {
                stretches.Add((start, end - start));
                start = end;
            }
        }

        return stretches;
    }

    private nint Address(nint block, int row) => block + (row % _rowsPerBlock * width * sizeof(float));
}
