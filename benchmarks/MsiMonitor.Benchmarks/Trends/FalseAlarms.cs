using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MsiMonitor.Analysis.ControlCharts;
using MsiMonitor.Service.Trends;

namespace MsiMonitor.Benchmarks.Trends;

/// <summary>Compares chart designs on independent normal values, with the limits estimated from a guide set as they are in use.</summary>
internal static class FalseAlarms
{
    private const int Trials = 4_000;
    private const int Runs = 100;

    public static int Print()
    {
        var settings = new TrendSettings();
        var sides = TrendMetric.Known.Where(metric => !settings.QuietMetrics.Contains(metric.Name))
            .CountBy(metric => metric.Sides).ToArray();
        (string Name, ChartOptions Options, int Guide)[] designs =
        [
            ("Westgard: 1-3s, 2-2s, R-4s, 4-1s, 10x", new() { AlertRules = ["1-3s", "2-2s", "R-4s", "4-1s", "10x"] }, 12),
            ("1-3s", new() { AlertRules = ["1-3s"] }, 12),
            ("EWMA", new() { AlertRules = ["ewma"] }, 12),
            ("CUSUM k 0.5, h 5", new() { AlertRules = ["cusum-mean"], CusumK = 0.5, CusumH = 5 }, 12),
            ("Outlier, CUSUM k 1, h 3", new() { CusumK = 1, CusumH = 3 }, 12),
            ("Outlier, CUSUM k 1, h 8", new() { CusumK = 1, CusumH = 8 }, 12),
            ("Outlier, CUSUM k 1.5, h 4", new() { CusumK = 1.5, CusumH = 4 }, 12),
            ("Default", settings.Charts, settings.GuideRuns),
            ("Default, guide set of 20", settings.Charts, 20),
            ("Default, guide set of 30", settings.Charts, 30),
        ];

        Console.WriteLine("| Alerting rules | False alerts per 100 runs | Delay at 2 SD: median | 90th percentile | Median at 4 SD |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (name, options, guide) in designs)
        {
            var alarms = sides.Sum(side => side.Value * Simulate(options, guide, side.Key, shift: 0).Average(Episodes)) * 100 / Runs;
            var (small, large) = (Delays(options, guide, 2), Delays(options, guide, 4));
            Console.WriteLine(FormattableString.Invariant(
                $"| {name} | {alarms:0.0} | {small[Trials / 2]} | {small[Trials * 9 / 10]} | {large[Trials / 2]} |"));
        }

        return 0;
    }

    /// <summary>An alert fires from the first violation in a row of them to the last.</summary>
    private static int Episodes(ChartPoint[] points) =>
        points.Where((point, index) => point.IsViolation && (index == 0 || !points[index - 1].IsViolation)).Count();

    /// <summary>In ascending order, counting the run that signals. One more than <see cref="Runs"/> if none does.</summary>
    private static int[] Delays(ChartOptions options, int guide, double shift) =>
        [.. Simulate(options, guide, Sides.Upper, shift)
            .Select(points => points.TakeWhile(point => !point.IsViolation).Count() + 1).Order()];

    private static IEnumerable<ChartPoint[]> Simulate(ChartOptions options, int guide, Sides sides, double shift)
    {
        var normal = new Normal(0, 1, new MersenneTwister(1));
        for (var trial = 0; trial < Trials; trial++)
        {
            var baseline = Baseline.Of(normal.Samples().Take(guide), leastSd: 1e-9);
            yield return ControlChart.Plot([.. normal.Samples().Take(Runs).Select(value => baseline.Score(value + shift))], sides, options);
        }
    }
}
