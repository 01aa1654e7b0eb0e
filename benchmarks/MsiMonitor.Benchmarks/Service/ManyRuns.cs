using System.Diagnostics;
using System.Text.Json;
using MsiMonitor.Benchmarks.Intake;
using MsiMonitor.Service;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Benchmarks.Service;

/// <summary>
/// How quickly the pages' routes answer with 100 stored runs and with 10,000, which are copies of one that the service read.
/// </summary>
internal static class ManyRuns
{
    private const int Instruments = 5, Requests = 9;

    public static async Task<int> PrintAsync(string executable)
    {
        using var monitor = new RunningMonitor(executable);
        var spectra = new SyntheticRun(200).Lines(1, 100, 60)
            .Select(spectrum => spectrum.Pixel.Y == 90 ? new MsiMonitor.Spectra.Spectrum { Pixel = spectrum.Pixel } : spectrum);
        SyntheticRun.Write(Path.Combine(monitor.FolderOf("flex"), "model.imzML"), spectra);
        await monitor.StartAsync("flex");
        await RunningMonitor.UntilAsync(async () => (await monitor.GetAsync("/api/runs?state=complete")).AsArray().Count == 1);
        monitor.Stop();
        var model =
            DurableFile.ReadJson<RunRecord>(Path.Combine(Directory.GetDirectories(Path.Combine(monitor.Data, "runs"))[0], "run.json"));

        var (rows, stored) = (new Dictionary<string, List<double>>(), 1);
        void Note(string what, double value) => (rows.TryGetValue(what, out var row) ? row : rows[what] = []).Add(value);
        foreach (var count in new[] { 100, 10_000 })
        {
            for (; stored < count; stored++)
            {
                Copy(model, stored, monitor.Data);
            }

            foreach (var what in new[] { "Start, building the index, ms", "Start, ms" })
            {
                monitor.Stop();
                var start = Stopwatch.GetTimestamp();
                await monitor.StartAsync("flex");
                Note(what, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }

            await RunningMonitor.UntilAsync(async () =>
                (await monitor.GetAsync("/api/trends")).AsArray().Sum(series => (int)series!["runs"]!) == count);
            var series = (await monitor.GetAsync("/api/trends?instrument=instrument-1"))[0]!["id"];
            foreach (var route in new[]
            {
                "/api/runs?state=acquiring", "/api/runs?limit=200", "/api/runs?instrument=flex&limit=20", "/api/runs/copy-50",
                "/api/alerts?limit=51", "/api/alerts?check=stripes&limit=51", "/api/trends", "/api/trends/ID", "/metrics",
            })
            {
                Note($"`{route}`, ms",
                    await MedianMillisecondsAsync(monitor.Http, route.Replace("ID", $"{series}", StringComparison.Ordinal)));
            }

            Note("Memory, MB", monitor.Process.WorkingSet64 >> 20);
        }

        Console.WriteLine("| | 100 runs | 10,000 runs |\n|---|---|---|");
        rows.ToList().ForEach(row => Console.WriteLine($"| {row.Key} | {string.Join(" | ", row.Value.Select(value => $"{value:N0}"))} |"));
        return 0;
    }

    /// <summary>Two hours before the copy before it. Every tenth has the model's alert.</summary>
    private static void Copy(RunRecord model, int number, string data)
    {
        var (id, at) = ($"copy-{number}", model.Run.StartedAt.AddHours(-2 * number));
        var run = model.Run with { Id = id, Name = id, Instrument = $"instrument-{number % Instruments}", StartedAt = at, LastTileAt = at };
        var record = number % 10 == 0
            ? model with { Run = run, Alerts = [.. model.Alerts.Select(alert => alert with { Id = $"{id}-{alert.Key}", RaisedAt = at })] }
            : model with { Run = run with { Verdict = Checks.Findings.Verdict.Pass }, Alerts = [] };
        var folder = Directory.CreateDirectory(Path.Combine(data, "runs", id)).FullName;
        File.WriteAllBytes(Path.Combine(folder, "run.json"), JsonSerializer.SerializeToUtf8Bytes(record, JsonConventions.Options));
    }

    private static async Task<double> MedianMillisecondsAsync(HttpClient http, string route)
    {
        var times = new List<double>();
        while (times.Count < Requests)
        {
            var start = Stopwatch.GetTimestamp();
            await http.GetByteArrayAsync(route);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times.Order().ElementAt(Requests / 2);
    }
}
