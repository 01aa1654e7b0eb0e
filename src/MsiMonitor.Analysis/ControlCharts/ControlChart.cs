namespace MsiMonitor.Analysis.ControlCharts;

/// <summary>One observation on every chart, in standard deviations from the centre.</summary>
/// <param name="MovingRange">Null for the first, and after a repair.</param>
/// <param name="CusumLower">Like the other sums, never below 0.</param>
/// <param name="Signals">Every rule that it breaks.</param>
/// <param name="IsViolation">One of those rules is among <see cref="ChartOptions.AlertRules"/>.</param>
internal sealed record ChartPoint(
    double Score,
    double? MovingRange,
    double CusumUpper,
    double CusumLower,
    double CusumVariability,
    double Ewma,
    double EwmaLimit,
    IReadOnlyList<Rule> Signals,
    bool IsViolation);

/// <summary>The charts for individual observations, after Montgomery's Introduction to Statistical Quality Control, and Westgard.</summary>
internal static class ControlChart
{
    public const double LimitSd = 3;

    /// <summary>D4 times d2, for ranges of two.</summary>
    public const double MovingRangeLimit = 3.267 * 1.128;

    /// <summary>A sum stops at this multiple of its limit, or a long fault would signal for months after its repair.</summary>
    private const double CusumCeiling = 1.5;

    // Hawkins: the mean and the SD of the square root of a standard normal deviate's size, which is itself close to normal.
    private const double RootMean = 0.822;
    private const double RootSd = 0.349;

    /// <param name="scores">The observations after the guide set, in order, from <see cref="Baseline.Score"/>.</param>
    /// <param name="followsRepair">Asked of the index after each violation. True has the charts start afresh there.</param>
    public static ChartPoint[] Plot(ReadOnlySpan<double> scores, Sides sides, ChartOptions options, Predicate<int>? followsRepair = null)
    {
        var points = new ChartPoint[scores.Length];
        var (start, upper, lower, variability, ewma, lambda) = (0, 0.0, 0.0, 0.0, 0.0, options.EwmaLambda);
        for (var index = 0; index < scores.Length; index++)
        {
            if (index > 0 && points[index - 1].IsViolation && followsRepair?.Invoke(index) == true)
            {
                (start, upper, lower, variability, ewma) = (index, 0, 0, 0, 0);
            }

            var past = scores[start..(index + 1)];
            var score = scores[index];
            var range = index > start ? Math.Abs(score - scores[index - 1]) : (double?)null;
            (upper, lower) = (Accumulate(upper, score), Accumulate(lower, -score));
            variability = Accumulate(variability, (Math.Sqrt(Math.Abs(score)) - RootMean) / RootSd);
            ewma += lambda * (score - ewma);
            var ewmaLimit = options.EwmaWidth * Math.Sqrt(lambda / (2 - lambda) * (1 - Math.Pow(1 - lambda, 2 * past.Length)));

            (Rule Rule, bool IsBroken)[] tests =
            [
                (Rule.Outlier, EndsBeyond(past, 1, options.OutlierSd, sides)),
                (Rule.OneBeyond3, EndsBeyond(past, 1, LimitSd, sides)),
                (Rule.TwoBeyond2, EndsBeyond(past, 2, 2, sides)),
                (Rule.RangeOf4, past is [.., > 2, < -2] or [.., < -2, > 2]),
                (Rule.FourBeyond1, EndsBeyond(past, 4, 1, sides)),
                (Rule.TenOnOneSide, EndsBeyond(past, 10, 0, sides)),
                (Rule.MovingRange, range > MovingRangeLimit),
                (Rule.CusumMean, (sides != Sides.Lower && upper > options.CusumH) || (sides != Sides.Upper && lower > options.CusumH)),
                (Rule.CusumVariability, variability > options.CusumH),
                (Rule.Ewma, EndsBeyond([ewma], 1, ewmaLimit, sides)),
            ];
            Rule[] signals = [.. tests.Where(test => test.IsBroken).Select(test => test.Rule)];
            var isViolation = Array.Exists(signals, rule => options.AlertRules.Contains(rule.Name));
            points[index] = new(score, range, upper, lower, variability, ewma, ewmaLimit, signals, isViolation);
        }

        return points;

        double Accumulate(double sum, double step) => Math.Clamp(sum + step - options.CusumK, 0, CusumCeiling * options.CusumH);
    }

    /// <summary>
    /// The index of the first observation after the likeliest single step of the mean away from 0: the one that maximises the number
    /// of observations from there on times the square of their mean. 0 if there are none.
    /// </summary>
    public static int ChangePoint(ReadOnlySpan<double> scores)
    {
        var (best, most, sum) = (0, -1.0, 0.0);
        for (var index = scores.Length - 1; index >= 0; index--)
        {
            sum += scores[index];
            var likelihood = sum * sum / (scores.Length - index);
            (best, most) = likelihood > most ? (index, likelihood) : (best, most);
        }

        return best;
    }

    /// <summary>Whether the last <paramref name="count"/> all lie beyond the limit on the same bad side.</summary>
    private static bool EndsBeyond(ReadOnlySpan<double> scores, int count, double limit, Sides sides)
    {
        var (above, below) = (0, 0);
        foreach (var score in scores[Math.Max(0, scores.Length - count)..])
        {
            above += score > limit ? 1 : 0;
            below += score < -limit ? 1 : 0;
        }

        return (sides != Sides.Lower && above == count) || (sides != Sides.Upper && below == count);
    }
}
