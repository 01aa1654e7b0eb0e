namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>How far the data lie from a model, over all pixels.</summary>
internal static class Misfit
{
    /// <summary>
    /// Σ 4(√H - √M)² over the populated bins, divided by their number less the fitted parameters; null if those leave no freedom.
    /// For a model that fits, it is the intensity of one count.
    /// </summary>
    public static double? Of(TiledMatrix counts, Factorisation model, bool spectraAreFitted)
    {
        var (sum, bins) = (0.0, 0L);
        var (hasPixel, hasFeature) = (new bool[counts.Rows], new bool[counts.Columns]);
        ForEachBin(counts, model, (row, feature, h, m) =>
        {
            if (h > 0)
            {
                var difference = Math.Sqrt(h) - Math.Sqrt(m);
                (sum, bins, hasPixel[row], hasFeature[feature]) = (sum + (4 * difference * difference), bins + 1, true, true);
            }
        });
        var parameters = (long)model.Components * (hasPixel.Count(has => has) + (spectraAreFitted ? hasFeature.Count(has => has) - 1 : 0));
        return bins > parameters ? sum / (bins - parameters) : null;
    }

    /// <summary>Calls <paramref name="visit"/> with each row, feature, value and modelled value.</summary>
    public static void ForEachBin(TiledMatrix counts, Factorisation model, Action<int, int, float, float> visit)
    {
        float[] byFeature = [.. Enumerable.Range(0, counts.Columns).SelectMany(i => model.Spectra.Select(spectrum => (float)spectrum[i]))];
        var modelled = new float[counts.Tile(0).Length];
        for (var tile = 0; tile < counts.Tiles; tile++)
        {
            TileKernels.Multiply(model.Amounts.Tile(tile), byFeature, modelled);
            var values = counts.Tile(tile);
            for (var at = 0; at < values.Length; at++)
            {
                if ((tile * TiledMatrix.TileRows) + (at % TiledMatrix.TileRows) is var row && row < counts.Rows)
                {
                    visit(row, at / TiledMatrix.TileRows, values[at], modelled[at]);
                }
            }
        }
    }
}
