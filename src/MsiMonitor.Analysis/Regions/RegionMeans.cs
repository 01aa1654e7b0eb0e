using MathNet.Numerics;

namespace MsiMonitor.Analysis.Regions;

/// <summary>A model's estimates of one feature's mean in each region, and the Wald tests on them.</summary>
/// <param name="Precision">The inverse of their <paramref name="Covariance"/>.</param>
/// <param name="Freedom">The degrees of freedom of the variance; infinite for normal and chi-squared tests.</param>
internal sealed record RegionMeans(double[] Means, double[,] Covariance, double[,] Precision, double Freedom)
{
    /// <summary>That all regions have one mean.</summary>
    public double P
    {
        get
        {
            var (squares, cross, total) = (0.0, 0.0, 0.0);
            for (var a = 0; a < Means.Length; a++)
            {
                for (var b = 0; b < Means.Length; b++)
                {
                    squares += Effect(0, a) * Precision[a, b] * Effect(0, b);
                    (cross, total) = (cross + (Effect(0, a) * Precision[a, b]), total + Precision[a, b]);
                }
            }

            return Tail(Math.Max(0, squares - (cross * cross / total)), Means.Length - 1, Freedom);
        }
    }

    public static RegionMeans Independent(double[] means, double[] variances, double freedom)
    {
        var (covariance, precision) = (new double[means.Length, means.Length], new double[means.Length, means.Length]);
        for (var i = 0; i < means.Length; i++)
        {
            (covariance[i, i], precision[i, i]) = (variances[i], 1 / variances[i]);
        }

        return new RegionMeans(means, covariance, precision, freedom);
    }

    /// <summary>The upper tail of a Wald statistic: chi-squared, or F if its variance has finite degrees of freedom.</summary>
    public static double Tail(double statistic, int constraints, double freedom) => double.IsFinite(freedom)
        ? SpecialFunctions.BetaRegularized(freedom / 2, constraints / 2.0, freedom / (freedom + statistic))
        : SpecialFunctions.GammaUpperRegularized(constraints / 2.0, statistic / 2);

    public double Effect(int from, int to) => Means[to] - Means[from];

    public double StandardError(int from, int to) => Math.Sqrt(Covariance[from, from] + Covariance[to, to] - (2 * Covariance[from, to]));

    public double PairP(int from, int to) => Tail(Math.Pow(Effect(from, to) / StandardError(from, to), 2), 1, Freedom);
}
