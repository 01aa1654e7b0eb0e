using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MsiMonitor.Analysis.ControlCharts;

namespace MsiMonitor.Tests.Trends;

public class ControlChartTests
{
    /// <summary>Montgomery, Introduction to Statistical Quality Control, example 9.1: 20 values from N(10, 1), 10 from N(11, 1).</summary>
    private static readonly double[] Montgomery =
    [
        9.45, 7.99, 9.29, 11.66, 12.16, 10.18, 8.04, 11.46, 9.20, 10.34, 9.03, 11.47, 10.51, 9.40, 10.08,
        9.37, 10.62, 10.31, 8.52, 10.84, 10.90, 9.33, 12.29, 11.50, 10.60, 11.08, 10.38, 11.62, 11.31, 10.52,
    ];

    [Fact]
    public void The_cusum_and_the_change_point_are_those_of_Montgomerys_example()
    {
        double[] published =
            [0, 0, 0, 1.16, 2.82, 2.50, 0.04, 1.00, 0, 0, 0, 0.97, 0.98, 0, 0, 0, 0.12, 0, 0, 0.34, 0.74, 0, 1.79, 2.79, 2.89, 3.47, 3.35,
                4.47, 5.28, 5.30];
        double[] scores = [.. Montgomery.Select(new Baseline(10, 1).Score)];

        var points = ControlChart.Plot(scores, Sides.Both, new() { CusumK = 0.5, CusumH = 5 });
        var mirrored = ControlChart.Plot([.. scores.Select(score => -score)], Sides.Both, new() { CusumK = 0.5, CusumH = 5 });

        Assert.Equal(published, points.Select(point => Math.Round(point.CusumUpper, 2)));
        Assert.Equal(published, mirrored.Select(point => Math.Round(point.CusumLower, 2)));
        Assert.Equal(29, Array.FindIndex(points, point => point.IsViolation) + 1);
        Assert.Equal(23, ControlChart.ChangePoint(scores.AsSpan(..29)) + 1);
    }

    /// <summary>The EWMA example of the NIST/SEMATECH e-Handbook of Statistical Methods, section 6.3.2.4.</summary>
    [Fact]
    public void The_ewma_and_its_limit_are_those_of_the_NIST_example()
    {
        double[] values =
            [52.0, 47.0, 53.0, 49.3, 50.1, 47.0, 51.0, 50.1, 51.2, 50.5, 49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1];
        double[] published =
        [
            50.60, 49.52, 50.56, 50.18, 50.16, 49.21, 49.75, 49.85, 50.26, 50.33, 50.11, 49.36, 49.52, 50.05, 49.38, 49.92, 50.73, 51.23,
            51.94, 51.99,
        ];
        var baseline = new Baseline(50, 2.0539);

        var points = ControlChart.Plot([.. values.Select(baseline.Score)], Sides.Both, new() { EwmaLambda = 0.3 });

        Assert.All(points.Zip(published), pair => Assert.Equal(pair.Second, baseline.ValueAt(pair.First.Ewma), 0.006));
        Assert.Equal(52.5884, baseline.ValueAt(points[^1].EwmaLimit), 0.001);
        Assert.DoesNotContain(points, point => point.Signals.Contains(Rule.Ewma));
    }

    [Theory]
    [InlineData("outlier", new[] { 4.9, -5.1 })]
    [InlineData("1-3s", new[] { 2.9, -3.1 })]
    [InlineData("2-2s", new[] { 2.1, 1.9, 2.1, -2.1, -2.1 })]
    [InlineData("R-4s", new[] { 2.5, -1.9, 2.1, -2.1 })]
    [InlineData("4-1s", new[] { 1.1, 1.1, 1.1, 0.9, 1.1, 1.1, 1.1, 1.1 })]
    [InlineData("10x", new[] { -1, .1, .1, .1, .1, .1, .1, .1, .1, .1, .1 })]
    [InlineData("moving-range", new[] { 0, 3.6, -0.1 })]
    [InlineData("ewma", new[] { 2.0, 2, 2 })] // 0.4, 0.72 and 0.976 against 0.6, 0.768 and 0.859.
    [InlineData("cusum-variability", new[] { 4.0, -4, 4 })] // Each adds (2 - 0.822) / 0.349 - 1 = 2.375.
    public void A_rule_first_signals_at_the_last_of_these_scores(string rule, double[] scores)
    {
        var points = ControlChart.Plot(scores, Sides.Both, new() { AlertRules = [rule] });

        Assert.Equal(scores.Length - 1, Array.FindIndex(points, point => point.IsViolation));
    }

    [Fact]
    public void A_shift_to_the_good_side_is_no_violation()
    {
        var options = new ChartOptions { AlertRules = ["outlier", "1-3s", "2-2s", "4-1s", "10x", "cusum-mean", "ewma"] };
        double[] high = [.. Enumerable.Repeat(6.0, 12)];

        Assert.DoesNotContain(ControlChart.Plot(high, Sides.Lower, options), point => point.IsViolation);
        Assert.All(ControlChart.Plot(high, Sides.Upper, options), point => Assert.True(point.IsViolation));
    }

    /// <summary>
    /// The average run lengths for k = 0.5 and h = 5, worked out in NumPy: each one-sided sum as a Markov chain of 200 states, and the
    /// two sides joined by adding their rates.
    /// </summary>
    [Theory]
    [InlineData(1, 10.376)]
    [InlineData(2, 4.009)]
    public void The_cusum_has_the_run_length_of_its_Markov_chain(double shift, double expected)
    {
        var normal = new Normal(shift, 1, new MersenneTwister(1));

        var mean = Enumerable.Range(0, 2_000).Average(_ => 1 + ControlChart
            .Plot([.. normal.Samples().Take(60)], Sides.Both, new() { AlertRules = ["cusum-mean"], CusumK = 0.5, CusumH = 5 })
            .TakeWhile(point => !point.IsViolation).Count());

        Assert.Equal(expected, mean, 0.04 * expected);
    }

    [Fact]
    public void A_baseline_has_a_least_scatter_and_scores_no_signal_as_a_number()
    {
        var logarithmic = Baseline.Of([10, 100, 1_000], leastSd: 0.01, isLogarithmic: true);

        Assert.Equal(0.5, Baseline.Of([7, 7, 7], leastSd: 0.5).Sd);
        Assert.Equal(0.1, logarithmic.ValueAt(-3), 1e-9);
        Assert.InRange(logarithmic.Score(0), -1e6, -100);
    }
}
