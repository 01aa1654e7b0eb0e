namespace MsiMonitor.Analysis.Images;

/// <summary>Nearest-neighbour distances within nested sets of pixels, where set k holds the pixels whose level is above k.</summary>
internal static class NearestNeighbours
{
    /// <summary>For each set, the mean Euclidean distance from a pixel to the nearest other. Infinite if there is no other.</summary>
    public static void MeanDistances(ReadOnlySpan<byte> levels, int width, Span<double> means)
    {
        // Most pixels touch another of their set. Only the others are searched for, and what they add beyond 1 is summed.
        Span<double> excess = stackalloc double[means.Length];
        var height = levels.Length / width;
        for (var y = 0; y < height; y++)
        {
            for (int x = 0, i = y * width; x < width; x++, i++)
            {
                if (levels[i] == 0)
                {
                    continue;
                }

                var beside = Math.Max(x > 0 ? levels[i - 1] : 0, x < width - 1 ? levels[i + 1] : 0);
                var touching = Math.Max(beside, Math.Max(y > 0 ? levels[i - width] : 0, y < height - 1 ? levels[i + width] : 0));
                for (var set = touching; set < levels[i]; set++)
                {
                    excess[set] += Distance(levels, width, x, y, set) - 1;
                }
            }
        }

        for (int set = means.Length - 1, members = 0; set >= 0; set--)
        {
            members += levels.Count((byte)(set + 1));
            means[set] = members < 2 ? double.PositiveInfinity : 1 + (excess[set] / members);
        }
    }

    // Searches square rings outwards until no further one can hold a nearer pixel. Discs of half each pixel's distance do not
    // overlap, so all the searches of one set together cost a small multiple of the grid's area.
    private static double Distance(ReadOnlySpan<byte> levels, int width, int x, int y, int set)
    {
        var height = levels.Length / width;
        var nearest = double.PositiveInfinity;
        for (var ring = 1; ring < Math.Max(width, height) && (double)ring * ring < nearest; ring++)
        {
            for (var dy = Math.Max(-ring, -y); dy <= Math.Min(ring, height - 1 - y); dy++)
            {
                var row = levels.Slice((y + dy) * width, width);
                var step = Math.Abs(dy) == ring ? 1 : 2 * ring;
                for (var dx = -ring; dx <= ring; dx += step)
                {
                    if ((uint)(x + dx) < (uint)width && row[x + dx] > set)
                    {
                        nearest = Math.Min(nearest, ((double)dx * dx) + ((double)dy * dy));
                    }
                }
            }
        }

        return Math.Sqrt(nearest);
    }
}
