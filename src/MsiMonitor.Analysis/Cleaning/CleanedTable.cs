using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>
/// A feature table as some steps leave it. Each step returns a new view and copies no values, so the source never changes and any
/// number of steps needs the memory of one table. Rows and columns keep the numbers that they have in the source.
/// </summary>
internal sealed record CleanedTable(FeatureTable Source)
{
    /// <summary>The source's columns that are left, in its order.</summary>
    public int[] Columns { get; private init; } = [.. Enumerable.Range(0, Source.Features)];

    /// <summary>The source's rows that are left, in its order.</summary>
    public int[] Rows { get; private init; } = [.. Enumerable.Range(0, Source.Rows)];

    public IReadOnlyList<TableStep> Steps { get; private init; } = Source.Steps;

    private Func<int, int, float, float>[] Changes { get; init; } = [];

    public float this[int row, int column]
    {
        get
        {
            var value = Source[row, column];
            foreach (var change in Changes)
            {
                value = change(row, column, value);
            }

            return value;
        }
    }

    public TableRun RunOf(int row) => Source.Runs.Last(run => run.FirstRow <= row);

    /// <summary>A column's non-zero values.</summary>
    public IEnumerable<float> Peaks(int column) => Rows.Select(row => this[row, column]).Where(value => value != 0);

    /// <summary>For each of the source's columns, the sum of a term over these rows. 0 for a column that is gone.</summary>
    public double[] Sum(IEnumerable<int> rows, Func<float, double> term)
    {
        var sums = new double[Source.Features];
        foreach (var row in rows)
        {
            foreach (var column in Columns)
            {
                sums[column] += term(this[row, column]);
            }
        }

        return sums;
    }

    public long CountPeaks() => (long)Sum(Rows, value => value != 0 ? 1 : 0).Sum();

    /// <param name="summary">Given the number of features removed.</param>
    public CleanedTable RemoveFeatures(string step, Predicate<int> isRemoved, Func<int, string> summary)
    {
        var removed = Array.FindAll(Columns, isRemoved);
        var peaks = (this with { Columns = removed }).CountPeaks();
        return (this with { Columns = [.. Columns.Except(removed)] })
            .After(new TableStep(step, summary(removed.Length)) { FeaturesRemoved = removed.Length, PeaksRemoved = peaks });
    }

    /// <param name="summary">Given the number of pixels removed.</param>
    public CleanedTable RemovePixels(string step, Predicate<int> isRemoved, Func<int, string> summary)
    {
        var removed = Array.FindAll(Rows, isRemoved);
        var peaks = (this with { Rows = removed }).CountPeaks();
        return (this with { Rows = [.. Rows.Except(removed)] })
            .After(new TableStep(step, summary(removed.Length)) { PixelsRemoved = removed.Length, PeaksRemoved = peaks });
    }

    /// <param name="change">Gives the new value for a row, a column and the present value.</param>
    public CleanedTable Change(TableStep step, Func<int, int, float, float> change) =>
        (this with { Changes = [.. Changes, change] }).After(step);

    public CleanedTable After(TableStep step) => this with { Steps = [.. Steps, step] };

    /// <summary>The rows that are left as peak lists, in ascending m/z and without zeros. One buffer is filled again for each.</summary>
    public IEnumerable<Spectrum> Spectra()
    {
        var (ascending, spectrum) = (Columns.OrderBy(column => Source.Mz[column]).ToArray(), new Spectrum());
        foreach (var row in Rows)
        {
            spectrum.Reset(ascending.Length);
            var count = 0;
            foreach (var column in ascending)
            {
                var value = this[row, column];
                (spectrum.Mz[count], spectrum.Intensity[count]) = (Source.Mz[column], value);
                count += value != 0 ? 1 : 0;
            }

            spectrum.Truncate(count);
            (spectrum.Pixel, spectrum.Kind) = (Source.Pixels[row], Source.KindOf(row));
            yield return spectrum;
        }
    }
}
