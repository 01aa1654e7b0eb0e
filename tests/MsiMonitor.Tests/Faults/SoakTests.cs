using System.Diagnostics;
using MsiMonitor.Tests.Alerts;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Faults;

[Collection(nameof(Alone))]
public class SoakTests
{
    private const int Batch = 100;

    [Fact]
    public async Task A_thousand_runs_leave_no_handle_and_no_metric_series_and_only_their_points_in_memory()
    {
        using var folder = new TempFolder();
        await using var hooks = new Hooks();
        await using var service = await RunningService.StartAsync(
            $"[reports]\nnightly = false\n[trends]\nalert_days = 0\n{hooks.Receiver("lims", "min_severity = 'warning'")}",
            rescanSeconds: 1);
        var model = Acquisition.WriteWhole(folder["model.imzML"], lines: 1);
        var (done, marks) = (0, new List<(long Bytes, int Handles, int Series)>());

        foreach (var until in new[] { 200, 1_000 })
        {
            for (; done < until; done += Batch)
            {
                for (var number = done; number < done + Batch; number++)
                {
                    File.Copy(folder["model.ibd"], Path.Combine(service.Watched, $"qc-{number}.ibd"));
                    File.Copy(model, Path.Combine(service.Watched, $"qc-{number}.imzML"));
                }

                await RunningService.Eventually(async () =>
                    (await service.GetAsync("/api/trends")).EnumerateArray()
                        .Sum(series => series.GetProperty("runs").GetInt32()) == done + Batch);
                Array.ForEach(Directory.GetFiles(service.Watched), File.Delete);
            }

            // The handles are counted first, since a collection would close those that were forgotten.
            service.Log.Clear();
            using var process = Process.GetCurrentProcess();
            var (handles, series) = (process.HandleCount, (await service.SeriesAsync()).Length);
            marks.Add((GC.GetTotalMemory(forceFullCollection: true), handles, series));
        }

        Assert.Contains($"msi_spectra_total{{instrument=\"flex\"}} {1_000 * Acquisition.Width}", await service.SeriesAsync());
        Assert.Equal(marks[0].Series, marks[1].Series);
        Assert.InRange(marks[1].Handles, 0, marks[0].Handles + 40);

        // A run's record alone is 10 kB, and its engine a megabyte.
        Assert.InRange((marks[1].Bytes - marks[0].Bytes) / 800, long.MinValue, 8_000);
    }
}
