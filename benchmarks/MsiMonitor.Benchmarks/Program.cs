using System.Globalization;
using BenchmarkDotNet.Running;
using MsiMonitor.Benchmarks.Bruker;
using MsiMonitor.Benchmarks.Detection;
using MsiMonitor.Benchmarks.Factors;
using MsiMonitor.Benchmarks.Intake;
using MsiMonitor.Benchmarks.Scores;
using MsiMonitor.Benchmarks.Service;
using MsiMonitor.Benchmarks.Trends;

namespace MsiMonitor.Benchmarks;

internal static class Program
{
    private static async Task<int> Main(string[] args) => args switch
    {
        ["detection", .. var rest] => new DetectionCommand().Parse(rest).Invoke(),
        ["scores"] => ScoreCpuTimes.Print(),
        ["allocations"] => Allocations.Print(),
        ["kernels"] => KernelRates.Print(),
        ["trends"] => FalseAlarms.Print(),
        ["bruker"] => PollTimes.Print(),
        ["long-run", var executable] => await LongRun.PrintAsync(executable),
        ["instruments", var executable] => await ManyInstruments.PrintAsync(executable),
        ["stored-runs", var executable] => await ManyRuns.PrintAsync(executable),
        ["write", var path, .. var sizes] => Write(path, [.. sizes.Select(size => int.Parse(size, CultureInfo.InvariantCulture))]),
        _ => BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0,
    };

    /// <param name="sizes">Width, height, peaks, and the points of a profile or 0.</param>
    private static int Write(string path, int[] sizes)
    {
        SyntheticRun.Write(path, new SyntheticRun(sizes[2]).Lines(1, sizes[1], sizes[0], sizes[3]));
        return 0;
    }
}
