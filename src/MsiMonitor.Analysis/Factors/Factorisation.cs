namespace MsiMonitor.Analysis.Factors;

/// <summary>A table as a sum of components: each has a spectrum, and an amount in every pixel.</summary>
/// <param name="Spectra">By component and feature.</param>
internal sealed record Factorisation(double[][] Spectra, TiledMatrix Amounts)
{
    public int Components => Spectra.Length;

    /// <summary>Each component's amount, summed over some rows.</summary>
    public double[] Totals(int firstRow, int rows)
    {
        var totals = new double[Components];
        for (var row = firstRow; row < firstRow + rows; row++)
        {
            for (var k = 0; k < totals.Length; k++)
            {
                totals[k] += Amounts[row, k];
            }
        }

        return totals;
    }

    /// <summary>With the component of most signal first, and the amounts multiplied by <paramref name="unit"/>.</summary>
    public Factorisation Ordered(double unit)
    {
        var totals = Totals(0, Amounts.Rows);
        int[] order = [.. Enumerable.Range(0, Components).OrderByDescending(k => totals[k] * Spectra[k].Sum())];
        var amounts = TiledMatrix.Of(Amounts.Rows, Components, (row, k) => (float)(unit * Amounts[row, order[k]]));
        return new([.. order.Select(k => Spectra[k])], amounts);
    }
}
