using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>Removes the matrix's features or pixels.</summary>
internal static class MatrixSubtraction
{
    /// <summary>Where the features that would stay hold less of the tissue's signal, they are stronger there only by chance.</summary>
    private const double MinOwnSignal = 0.05;

    private const double EmptySignal = 0.01;

    /// <summary>
    /// Why comparing a background with the tissue would not tell the matrix's features from the tissue's, as a phrase that follows
    /// "the background"; or null if it would.
    /// </summary>
    public static string? WhyNotMatrix(this CleanedTable table, MatrixRegion background)
    {
        double[] Mean(int[] rows) => Array.ConvertAll(table.Sum(rows, value => value), sum => sum / rows.Length);
        var bare = Mean(Array.FindAll(table.Rows, row => background.IsMatrix[row]));
        var tissue = Mean(Array.FindAll(table.Rows, row => !background.IsMatrix[row]));
        var own = Array.FindAll(table.Columns, column => bare[column] <= tissue[column]);
        return own.Length == table.Columns.Length
                ? bare.Sum() <= EmptySignal * tissue.Sum() ? "is empty or nearly so" : "is dimmer than the tissue in every feature"
            : own.Sum(column => Math.Abs(tissue[column])) < MinOwnSignal * tissue.Sum(Math.Abs)
                ? "is brighter than the tissue in nearly all of the tissue's signal"
            : null;
    }

    /// <summary>Removes the features whose mean in the region is above their mean in the sample, which is all other pixels.</summary>
    /// <exception cref="UnusableInputException">The region has none of the pixels, or all of them.</exception>
    public static CleanedTable SubtractMatrix(this CleanedTable table, MatrixRegion region)
    {
        var rows = table.Rows.ToLookup(row => region.IsMatrix[row]);
        var (inside, outside) = (rows[true].Count(), rows[false].Count());
        if (inside == 0 || outside == 0)
        {
            throw new UnusableInputException(
                string.Join(", ", table.Source.Runs.Select(run => run.Header.Name)),
                $"{(inside == 0 ? "none" : "all")} of its pixels are {region.Origin}, so matrix and sample cannot be compared");
        }

        // Summed before dividing, so that a constant feature has equal means and stays.
        var (matrix, sample) = (table.Sum(rows[true], value => value), table.Sum(rows[false], value => value));
        return table.RemoveFeatures("matrix-subtraction", column => matrix[column] / inside > sample[column] / outside, count =>
            $"Removed {count:N0} features that are stronger in the {inside:N0} pixels {region.Origin} than in the other {outside:N0}.");
    }

    /// <summary>For runs without a margin: removes the matrix's listed ions, of both signs if the polarity is unknown.</summary>
    public static CleanedTable SubtractMatrix(this CleanedTable table, MaldiMatrix matrix, Tolerance tolerance)
    {
        var polarities = table.Source.Runs.Select(run => run.Header.Polarity).ToHashSet();
        var ions = matrix.Ions.Where(ion => polarities.Contains(ion.Polarity) || polarities.Contains(Polarity.Unknown));
        var matched = MassMatching.Match(table, ions.Select(ion => new LibraryMass(ion.Mz)), tolerance).SelectMany(match => match.Features);
        var masses = matched.ToHashSet();
        return table.RemoveFeatures("matrix-ions", column => masses.Contains(table.Source.Mz[column]), count =>
            $"Removed {count:N0} features within {tolerance} of a listed ion of {matrix.Name}.");
    }

    public static CleanedTable DropPixels(this CleanedTable table, MatrixRegion region) =>
        table.RemovePixels("matrix-pixels", row => region.IsMatrix[row], count => $"Removed the {count:N0} pixels {region.Origin}.");
}
