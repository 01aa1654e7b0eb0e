using System.Diagnostics;
using MsiMonitor.Benchmarks.Intake;
using MsiMonitor.Spectra;

namespace MsiMonitor.Benchmarks.Service;

/// <summary>
/// Twenty instruments at 50 pixels a second, whose lasers fail for a line now and then, while a large run's report is being written.
/// Measures from the moment that such a tile is whole to the alert's arrival as a server-sent event.
/// </summary>
internal static class ManyInstruments
{
    private const int Instruments = 20, Width = 50, Peaks = 1_000, Lines = 100;

    /// <summary>Far enough apart to be episodes of their own. Each instrument has them a line later than the one before.</summary>
    private static readonly int[] DarkLines = [12, 28, 75];

    public static async Task<int> PrintAsync(string executable)
    {
        using var monitor = new RunningMonitor(executable);
        string[] names = [.. Enumerable.Range(1, Instruments).Select(number => $"instrument-{number}")];
        SyntheticRun.Write(Path.Combine(monitor.FolderOf("archive"), "large.imzML"), new SyntheticRun(Peaks).Lines(1, 328, 400));
        await monitor.StartAsync([.. names, "archive"]);
        await RunningMonitor.UntilAsync(async () => (await monitor.GetAsync("/api/runs?state=complete")).AsArray().Count == 1);
        var report = $"/api/runs/{(await monitor.GetAsync("/api/runs"))[0]!["id"]}/report";

        var (faults, run) = (new List<(string Instrument, long At)>(), new SyntheticRun(Peaks));
        var (before, start, reporting) = (monitor.Process.TotalProcessorTime, Stopwatch.GetTimestamp(), 0);
        for (var line = 1; line <= Lines; line++)
        {
            var isReporting = (await monitor.GetAsync("/api/reports?state=running")).AsArray().Count > 0;
            reporting += isReporting ? 1 : 0;
            if (!isReporting)
            {
                (await monitor.Http.PostAsync(report, null)).EnsureSuccessStatusCode();
            }

            foreach (var (index, name) in names.Index())
            {
                var early = TimeSpan.FromSeconds(line - 1 + ((index + 1.0) / Instruments)) - Stopwatch.GetElapsedTime(start);
                await Task.Delay(early > TimeSpan.Zero ? early : TimeSpan.Zero);
                var isDark = DarkLines.Contains(line - index);
                var spectra = run.Lines(line, 1, Width).Select(spectrum => isDark ? new Spectrum { Pixel = spectrum.Pixel } : spectrum);
                var at = monitor.WriteTile(name, "live", line, spectra);
                faults.AddRange(isDark ? [(name, at)] : []);
            }
        }

        var elapsed = Stopwatch.GetElapsedTime(start);
        var load = (monitor.Process.TotalProcessorTime - before) / elapsed;
        await Task.Delay(TimeSpan.FromSeconds(5));

        // A fault without an alert of its own is paired with the next one's, or with none, and so counts as late.
        double[] delays =
        [
            .. faults.Select(fault => monitor.Events
                .Where(change => change.Kind == "alert-raised" && change.Instrument == fault.Instrument && change.At > fault.At)
                .Select(change => Stopwatch.GetElapsedTime(fault.At, change.At).TotalSeconds).FirstOrDefault(double.PositiveInfinity))
                .Order(),
        ];
        Console.WriteLine(
            $"{Instruments} instruments at {Width * Lines / elapsed.TotalSeconds:0} pixels/s of {Peaks:N0} peaks, with a report "
            + $"running for {(double)reporting / Lines:0%} of the time.");
        Console.WriteLine($"Of {delays.Length} alerts, {delays.Average(delay => delay <= 1 ? 1 : 0):0.0%} came within a second: median "
            + $"{delays[delays.Length / 2]:0.00} s, 99th percentile {delays[delays.Length * 99 / 100]:0.00} s, longest "
            + $"{delays[^1]:0.00} s.");
        Console.WriteLine($"The service used {load:0.00} cores and at most {monitor.Process.PeakWorkingSet64 >> 20} MB.");
        return 0;
    }
}
