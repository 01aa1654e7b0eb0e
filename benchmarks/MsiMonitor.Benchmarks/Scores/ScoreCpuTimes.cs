using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace MsiMonitor.Benchmarks.Scores;

/// <summary>
/// Prints the CPU milliseconds of <see cref="ScoreBenchmarks"/> as JSON, by width and score, for benchmarks/scores.py.
/// BenchmarkDotNet reads the wall clock, which on a busy machine also counts other programs' turns.
/// </summary>
internal static class ScoreCpuTimes
{
    private const int Rounds = 5;

    private static readonly TimeSpan Round = TimeSpan.FromSeconds(0.1);

    public static int Print()
    {
        int[] widths = [ScoreBenchmarks.SectionWidth, ScoreBenchmarks.LargeWidth];

        // A first pass lets the runtime finish optimising.
        Measure(ScoreBenchmarks.SectionWidth);
        Console.WriteLine(JsonSerializer.Serialize(widths.ToDictionary(width => width, Measure)));
        return 0;
    }

    private static Dictionary<string, double> Measure(int width)
    {
        var benchmarks = new ScoreBenchmarks { Width = width };
        benchmarks.Draw();
        Func<double?>[] scores = [benchmarks.MadStd, benchmarks.SpatialChaos, benchmarks.LevelSets, benchmarks.MoransI, benchmarks.Quality];
        return scores.ToDictionary(score => score.Method.Name, MedianMilliseconds);
    }

    private static double MedianMilliseconds(Func<double?> score) => Enumerable.Range(0, Rounds).Select(_ => Milliseconds(score)).Median();

    private static double Milliseconds(Func<double?> score)
    {
        var (start, spent, calls) = (Environment.CpuUsage.TotalTime, TimeSpan.Zero, 0);
        for (; spent < Round; calls++)
        {
            score();
            spent = Environment.CpuUsage.TotalTime - start;
        }

        return spent.TotalMilliseconds / calls;
    }
}
