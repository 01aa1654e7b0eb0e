using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Regions.Field;

/// <summary>
/// Joins each pixel to the next in its row and column, if the two touch or lie in one region. Were gaps left open, the fragments of a
/// patchy region would count as independent however close they lie, and most features would seem to differ.
/// </summary>
internal static class PixelGraph
{
    /// <summary>Four for each pixel: left, right, above and below. A missing one is the pixel itself.</summary>
    public static int[] Neighbours(RegionSample sample)
    {
        var pixels = sample.Pixels;
        int[] regions = [.. sample.Regions.SelectMany((region, r) => Enumerable.Repeat(r, region.Pixels))];
        int[] neighbours = [.. Enumerable.Range(0, 4 * pixels.Length).Select(slot => slot / 4)];
        void Join(int slot, Func<Pixel, int> line, Func<Pixel, long> along)
        {
            int[] order = [.. Enumerable.Range(0, pixels.Length).OrderBy(i => line(pixels[i])).ThenBy(i => along(pixels[i]))];
            foreach (var (a, b) in order.Zip(order.Skip(1)))
            {
                if (line(pixels[a]) == line(pixels[b]) && (regions[a] == regions[b] || along(pixels[b]) - along(pixels[a]) == 1))
                {
                    (neighbours[(4 * b) + slot], neighbours[(4 * a) + slot + 1]) = (a, b);
                }
            }
        }

        Join(0, pixel => pixel.Y, pixel => pixel.X);
        Join(2, pixel => pixel.X, pixel => pixel.Y);
        return neighbours;
    }
}
