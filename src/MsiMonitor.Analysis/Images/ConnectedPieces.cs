namespace MsiMonitor.Analysis.Images;

/// <summary>Counts the 4-connected pieces of an image at every threshold in one pass, by adding pixels from the highest down.</summary>
internal static class ConnectedPieces
{
    /// <summary>The sum over k = 0, 1, ... of the number of pieces that the pixels with a level above k form.</summary>
    /// <param name="framed">Levels row by row, inside a frame of zeros one pixel wide.</param>
    public static long SumOverLevels(ReadOnlySpan<byte> framed, int stride)
    {
        using var order = new Scratch<int>(framed.Length);
        using var forest = new Scratch<int>(framed.Length);
        var parents = forest.Span;
        var total = 0L;
        foreach (var pixel in SortDescending(framed, order.Span))
        {
            // A pixel starts a piece at each of its levels, and each separate piece that it touches takes one away again.
            // Index 0 lies in the frame, so a parent of 0 marks a pixel not yet added.
            var (root, pieces) = (parents[pixel] = pixel, 1);
            foreach (var neighbour in (ReadOnlySpan<int>)[pixel - stride, pixel - 1, pixel + 1, pixel + stride])
            {
                if (parents[neighbour] != 0 && Root(parents, neighbour) is var other && other != root)
                {
                    parents[Math.Max(root, other)] = root = Math.Min(root, other);
                    pieces--;
                }
            }

            total += pieces * framed[pixel];
        }

        return total;
    }

    // A counting sort of the pixels' indices, without those at level 0.
    private static Span<int> SortDescending(ReadOnlySpan<byte> levels, Span<int> order)
    {
        Span<int> next = stackalloc int[byte.MaxValue + 1];
        foreach (var level in levels)
        {
            next[level]++;
        }

        var nonZero = levels.Length - next[0];
        for (int level = byte.MaxValue, start = 0; level >= 0; level--)
        {
            (next[level], start) = (start, start + next[level]);
        }

        for (var pixel = 0; pixel < levels.Length; pixel++)
        {
            order[next[levels[pixel]]++] = pixel;
        }

        return order[..nonZero];
    }

    private static int Root(Span<int> parents, int pixel)
    {
        while (parents[pixel] != pixel)
        {
            pixel = parents[pixel] = parents[parents[pixel]];
        }

        return pixel;
    }
}
