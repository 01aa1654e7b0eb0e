using MathNet.Numerics.Statistics;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>
/// Finds the matrix region from the data. If a section was measured with a margin, the run's outline lacks the tissue's own ions,
/// and the region is every pixel that lacks them as well.
/// </summary>
internal static class MatrixRegionFinder
{
    /// <summary>An ion is absent from a place where it has less than this share of its strength elsewhere.</summary>
    private const double AbsentShare = 0.2;

    /// <summary>A bare pixel's share of the tissue's ions is at most this far from the outline's towards the tissue's.</summary>
    private const double BareShare = 0.25;

    /// <summary>A margin lacks most of the tissue's signal. One kind of tissue shares most of it with another.</summary>
    private const double MinOwnSignal = 0.5;

    private const int OwnIonsNeeded = 3;
    private const double MinBareOutline = 0.6;
    private const double MaxOuterOnlySignal = 0.2;
    private const int MaxOutlineSample = 512;

    /// <summary>Null if no run shows a margin, as when the acquisition followed the tissue's edge.</summary>
    public static MatrixRegion? Find(CleanedTable table)
    {
        var isMatrix = new bool[table.Source.Rows];
        foreach (var row in table.Rows.GroupBy(row => table.RunOf(row).FirstRow).SelectMany(run => BareRows(table, [.. run])))
        {
            isMatrix[row] = true;
        }

        return isMatrix.Contains(true) ? new MatrixRegion("found beside the tissue", isMatrix) : null;
    }

    private static int[] BareRows(CleanedTable table, int[] rows)
    {
        var outline = Outline(table.Source, rows);
        var sample = outline.Chunk((outline.Length / MaxOutlineSample) + 1).Select(stretch => stretch[0]).ToArray();
        var mean = Mean(table, rows);
        var own = Array.FindAll(table.Columns, column => sample.Select(row => table[row, column]).Median() < AbsentShare * mean[column]);
        if (own.Length < OwnIonsNeeded)
        {
            return [];
        }

        double Signal(int row, int[] columns) => columns.Sum(column => Math.Max(0.0, table[row, column]));
        var share = rows.ToDictionary(row => row, row => Signal(row, table.Columns) is > 0 and var all ? Signal(row, own) / all : 0);

        // Weighted by themselves, the shares give the tissue's level however little of the run is tissue.
        var tissueShare = share.Values.Sum(value => value * value) / share.Values.Sum();
        var outlineShare = outline.Select(row => share[row]).Median();
        var limit = double.Lerp(outlineShare, tissueShare, BareShare);
        var bare = Array.FindAll(rows, row => share[row] <= limit);
        var hasMargin = outlineShare <= AbsentShare * tissueShare
            && outline.Count(row => share[row] <= limit) >= MinBareOutline * outline.Length
            && IsMargin(table, Mean(table, bare), Mean(table, [.. rows.Except(bare)]));
        return hasMargin ? bare : [];
    }

    /// <summary>Matrix also lies on the tissue, whereas an outer layer such as a cortex has ions that the inside lacks.</summary>
    private static bool IsMargin(CleanedTable table, double[] outer, double[] inner)
    {
        double OnlyIn(double[] here, double[] there, double share) =>
            table.Columns.Where(column => there[column] < share * here[column]).Sum(column => here[column]);
        return OnlyIn(inner, outer, AbsentShare) > MinOwnSignal * inner.Sum()
            && OnlyIn(outer, inner, AbsentShare / 2) <= MaxOuterOnlySignal * outer.Sum();
    }

    private static double[] Mean(CleanedTable table, int[] rows) => table.Sum(rows, value => Math.Max(0.0, value) / rows.Length);

    /// <summary>Both ends of every raster row and column.</summary>
    private static int[] Outline(FeatureTable table, int[] rows)
    {
        IEnumerable<int> Ends(Func<Pixel, int> line, Func<Pixel, int> along) => rows.GroupBy(row => line(table.Pixels[row]))
            .SelectMany(each => new[] { each.MinBy(row => along(table.Pixels[row])), each.MaxBy(row => along(table.Pixels[row])) });
        return [.. Ends(pixel => pixel.Y, pixel => pixel.X).Union(Ends(pixel => pixel.X, pixel => pixel.Y))];
    }
}
