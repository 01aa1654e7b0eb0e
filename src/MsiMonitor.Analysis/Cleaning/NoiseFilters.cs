using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>Removes what is too weak or too rare to be an ion.</summary>
internal static class NoiseFilters
{
    /// <summary>Values below <paramref name="threshold"/> become 0.</summary>
    public static CleanedTable DropBelow(this CleanedTable table, double threshold)
    {
        var peaks = (long)table.Sum(table.Rows, value => value != 0 && value < threshold ? 1 : 0).Sum();
        return table.Change(TableStep.Threshold(threshold, peaks), (_, _, value) => value < threshold ? 0 : value);
    }

    /// <summary>The pixel filter: keeps the features that are not 0 in at least <paramref name="minPixels"/> pixels.</summary>
    public static CleanedTable DropRare(this CleanedTable table, int minPixels)
    {
        var presence = Presence(table);
        return table.RemoveFeatures(
            "pixel-filter", column => presence[column] < minPixels, count => TableStep.PixelFilter(minPixels, count, 0).Summary);
    }

    /// <summary>
    /// The neighbour filter: as <see cref="DropRare"/>, but a rarer feature stays if two of its pixels in one run are at most
    /// <paramref name="distance"/> apart, in the file's own coordinates.
    /// </summary>
    public static CleanedTable DropScattered(this CleanedTable table, int minPixels, double distance)
    {
        var presence = Presence(table);
        var rare = Array.FindAll(table.Columns, column => presence[column] < minPixels);
        var scattered = rare.Where(column => !table.Rows.Where(row => table[row, column] != 0)
            .GroupBy(row => table.RunOf(row).FirstRow, row => table.Source.Pixels[row])
            .Any(pixels => HasClosePair(pixels, distance))).ToHashSet();
        return table.RemoveFeatures("neighbour-filter", scattered.Contains, count =>
            $"Removed {count:N0} features found in fewer than {minPixels:N0} pixels, and kept {rare.Length - count:N0} as rare "
            + $"that have two pixels within {distance}.");
    }

    /// <summary>Keeps the <paramref name="count"/> features of the largest total intensity.</summary>
    public static CleanedTable KeepStrongest(this CleanedTable table, int count)
    {
        var totals = table.Sum(table.Rows, value => value);
        var weak = table.Columns.OrderByDescending(column => totals[column]).Skip(count).ToHashSet();
        return table.RemoveFeatures("max-features", weak.Contains, removed => TableStep.MaxFeatures(count, removed, 0).Summary);
    }

    private static double[] Presence(CleanedTable table) => table.Sum(table.Rows, value => value != 0 ? 1 : 0);

    private static bool HasClosePair(IEnumerable<Pixel> pixels, double distance)
    {
        var byRow = pixels.Distinct().OrderBy(pixel => pixel.Y).ToArray();
        for (var i = 0; i < byRow.Length; i++)
        {
            for (var j = i + 1; j < byRow.Length && (double)byRow[j].Y - byRow[i].Y <= distance; j++)
            {
                if (double.Hypot((double)byRow[j].X - byRow[i].X, (double)byRow[j].Y - byRow[i].Y) <= distance)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
