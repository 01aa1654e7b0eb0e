using MsiMonitor.Tests.Alerts;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Faults;

public class ClockJumpTests
{
    [Theory]
    [InlineData(400)]
    [InlineData(-400)]
    public async Task A_clock_that_jumps_ends_no_run_and_keeps_no_alert_from_its_receiver(int days)
    {
        await using var hooks = new Hooks();
        await using var service = await RunningService.StartAsync($"[reports]\nnightly = false\n{hooks.Receiver("lims")}");
        hooks.Status["lims"] = 503;
        Acquisition.WriteTiles(service.Watched, 1, 11);
        Acquisition.WriteTile(service.Watched, 12, isLaserOff: true);
        await FailedAsync(service, times: 1);

        service.Clock.Error = TimeSpan.FromDays(days);
        await FailedAsync(service, times: await FailuresAsync(service) + 1);
        hooks.Status["lims"] = 200;
        Assert.Equal("acquiring", (await service.RunWithAsync(12 * Acquisition.Width)).GetProperty("state").GetString());
        Acquisition.WriteTiles(service.Watched, 13, 23);
        await hooks.KindsAsync("lims", 2);
        Acquisition.WriteTile(service.Watched, 24, isLaserOff: true);
        File.WriteAllText(Path.Combine(service.Watched, "brain.done"), "");

        Assert.Equal(["alert-raised", "alert-resolved", "alert-raised", "run-completed"], await hooks.KindsAsync("lims", 4));
        Assert.Contains($"msi_spectra_total{{instrument=\"flex\"}} {24 * Acquisition.Width}", await service.SeriesAsync());
        Assert.Equal(2, (await service.GetAsync("/api/alerts")).GetArrayLength());
    }

    private static async Task<int> FailuresAsync(RunningService service) =>
        int.Parse((await service.SeriesAsync()).Single(line => line.StartsWith("msi_delivery_failures_total")).Split(' ')[1]);

    private static Task FailedAsync(RunningService service, int times) =>
        RunningService.Eventually(async () => await FailuresAsync(service) >= times);
}
