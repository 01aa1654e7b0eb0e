using System.Diagnostics;
using MsiMonitor.Benchmarks.Intake;

namespace MsiMonitor.Benchmarks.Service;

/// <summary>
/// What one tile costs the service early and late in a run of a million pixels. The tiles between come as fast as they can.
/// </summary>
internal static class LongRun
{
    private const int Side = 1_000, Peaks = 300, Timed = 30;

    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(0.8);

    public static async Task<int> PrintAsync(string executable)
    {
        using var monitor = new RunningMonitor(executable);
        await monitor.StartAsync("flex");
        var (run, written) = (new SyntheticRun(Peaks), 0);
        long Write() => monitor.WriteTile("flex", "large", ++written, run.Lines(written, 1, Side));

        Console.WriteLine("| Pixels so far | CPU ms a tile | Median ms from tile to result | Memory, MB |\n|---|---|---|---|");
        foreach (var first in new[] { 100, Side - Timed })
        {
            while (written < first)
            {
                Write();
            }

            await RunningMonitor.UntilAsync(async () =>
                (long?)(await monitor.GetAsync("/api/runs")).AsArray().FirstOrDefault()?["spectra"] == written * Side);
            await Task.Delay(TimeSpan.FromSeconds(3));
            var (delays, before) = (new List<double>(), monitor.Process.TotalProcessorTime);
            while (delays.Count < Timed)
            {
                var at = Write();
                await Task.Delay(Pace);
                await RunningMonitor.UntilAsync(() => Task.FromResult(monitor.Events.Any(change => change.At > at)));
                delays.Add(Stopwatch.GetElapsedTime(at, monitor.Events.First(change => change.At > at).At).TotalMilliseconds);
            }

            var cost = (monitor.Process.TotalProcessorTime - before).TotalMilliseconds / Timed;
            Console.WriteLine(
                $"| {written * Side:N0} | {cost:0} | {delays.Order().ElementAt(Timed / 2):0} | {monitor.Process.WorkingSet64 >> 20} |");
        }

        return 0;
    }
}
