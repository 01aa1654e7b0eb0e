using System.Numerics;
using System.Numerics.Tensors;

namespace MsiMonitor.Analysis.Images;

/// <summary>Mean and sample standard deviation of every square window wholly inside a grid, at a cost that its size does not set.</summary>
internal static class WindowMoments
{
    /// <summary>How many windows fit; 0 if the grid is narrower or lower than one.</summary>
    public static int Count(int width, int height, int window) => Math.Max(width - window + 1, 0) * Math.Max(height - window + 1, 0);

    /// <summary>
    /// Fills <see cref="Count"/> values of each result, row by row. The grid holds values in [0, 1] and no NaN; rounding in the
    /// running sums then leaves a flat window a deviation below 1e-6.
    /// </summary>
    public static void Compute(ReadOnlySpan<double> grid, int width, int window, Span<double> means, Span<double> deviations)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(window, 2);
        using var sums = new Scratch<double>(width);
        using var squares = new Scratch<double>(width);
        var across = width - window + 1;
        for (var bottom = 0; bottom < grid.Length / width; bottom++)
        {
            AddRow(grid.Slice(bottom * width, width), +1, sums.Span, squares.Span);
            var top = bottom - window + 1;
            if (top >= 0)
            {
                SlideAlong(sums.Span, window, means.Slice(top * across, across));
                SlideAlong(squares.Span, window, deviations.Slice(top * across, across));
                AddRow(grid.Slice(top * width, width), -1, sums.Span, squares.Span);
            }
        }

        // s² = (Σx² - (Σx)² / n) / (n - 1)
        var n = (double)window * window;
        TensorPrimitives.Multiply(means, 1 / n, means);
        AddSquares(means, -n, deviations);
        TensorPrimitives.Max(deviations, 0, deviations);
        TensorPrimitives.Multiply(deviations, 1 / (n - 1), deviations);
        TensorPrimitives.Sqrt(deviations, deviations);
    }

    private static void AddRow(ReadOnlySpan<double> row, double sign, Span<double> sums, Span<double> squares)
    {
        TensorPrimitives.MultiplyAdd(row, sign, sums, sums);
        AddSquares(row, sign, squares);
    }

    private static void AddSquares(ReadOnlySpan<double> values, double factor, Span<double> totals)
    {
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var value = new Vector<double>(values[i..]);
            (new Vector<double>(totals[i..]) + (value * value * factor)).CopyTo(totals[i..]);
        }

        for (; i < values.Length; i++)
        {
            totals[i] += values[i] * values[i] * factor;
        }
    }

    private static void SlideAlong(ReadOnlySpan<double> columns, int window, Span<double> totals)
    {
        var total = totals[0] = TensorPrimitives.Sum(columns[..window]);
        for (var left = 1; left < totals.Length; left++)
        {
            totals[left] = total += columns[left + window - 1] - columns[left - 1];
        }
    }
}
