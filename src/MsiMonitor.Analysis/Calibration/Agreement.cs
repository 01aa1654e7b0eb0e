using MathNet.Numerics.Statistics;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>How well the difference in a score, right minus left, follows the ratings (Palmer et al. 2015, section 2.2.2).</summary>
/// <param name="R">Pearson's correlation. Negative for a score of which less is better.</param>
/// <param name="SignShare">The share of pairs whose difference and rating are both positive, or both not (equation 7).</param>
/// <param name="Pairs">How many pairs had a difference.</param>
internal sealed record Agreement(double R, double SignShare, int Pairs)
{
    /// <summary>Null if fewer than three pairs have a difference, or the differences or their ratings are all the same.</summary>
    public static Agreement? Of(IEnumerable<RatedPair> pairs, Func<RatedPair, double?> difference)
    {
        var known = (from pair in pairs
                     let value = difference(pair)
                     where value is not null
                     select (Difference: value.Value, pair.Rating)).ToList();
        var r = Correlation.Pearson(known.Select(pair => pair.Difference), known.Select(pair => pair.Rating));
        return known.Count < 3 || !double.IsFinite(r)
            ? null
            : new Agreement(r, known.Average(pair => (pair.Difference > 0) == (pair.Rating > 0) ? 1 : 0), known.Count);
    }
}
