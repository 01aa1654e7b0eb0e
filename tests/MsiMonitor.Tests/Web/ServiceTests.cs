using System.Diagnostics;
using System.Net;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Runs.Acquisition;
using static MsiMonitor.Tests.Web.RunningService;

namespace MsiMonitor.Tests.Web;

public class ServiceTests
{
    [Fact]
    public async Task File_events_alone_carry_a_fault_to_the_api_and_the_metrics_and_nothing_is_written_beside_the_tiles()
    {
        await using var service = await StartAsync(rescanSeconds: 3_600);
        var folder = Path.Combine(service.Watched, "new", "deep");
        WriteTiles(folder, 1, 20);
        WriteTile(folder, 21, isLaserOff: true);

        var run = await service.RunWithAsync(21 * Width);

        Assert.Equal(
            ["flex", "brain", "new/deep", "acquiring", "fail"],
            new[] { "instrument", "name", "folder", "state", "verdict" }.Select(field => run.GetProperty(field).GetString()));
        var id = run.GetProperty("id").GetString();
        var alert = Assert.Single((await service.GetAsync($"/api/alerts?run={id}&state=firing")).EnumerateArray());
        Assert.Equal(
            [id, "dropout", "critical"], new[] { "run", "check", "severity" }.Select(field => alert.GetProperty(field).GetString()));
        Assert.Contains("What to do", alert.GetProperty("message").GetString());
        Assert.Equal(21 * Width, (await service.GetAsync($"/api/runs/{id}/tic")).GetProperty("values").GetArrayLength());
        Assert.Equal(1, (await service.GetAsync($"/api/runs/{id}")).GetProperty("alerts").GetArrayLength());

        await Eventually(async () => (await service.SeriesAsync()).Contains($"msi_spectra_total{{instrument=\"flex\"}} {21 * Width}"));
        var series = await service.SeriesAsync();
        Assert.Contains("msi_firing_alerts{instrument=\"flex\",check=\"dropout\",severity=\"critical\"} 1", series);
        Assert.All(series, line => Assert.Matches("^msi_(?!.*brain)", line));
        Assert.Equal(2 * 21, Directory.GetFiles(service.Watched, "*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public async Task An_instruments_pattern_and_a_methods_settings_reach_the_run()
    {
        await using var service = await StartAsync("""
            tile_pattern = "<run>_part<N>"
            [[methods]]
            name = "impatient"
            runs = "qc*"
            checks.stalled.after_seconds = 0.1
            """);
        WriteWhole(Path.Combine(service.Watched, "qc_part1.imzML"), lines: 1);

        await Eventually(async () => (await service.GetAsync("/api/runs?state=stalled")).GetArrayLength() == 1);

        Assert.Equal("impatient", (await service.RunWithAsync(Width)).GetProperty("method").GetString());
    }

    [Fact]
    public async Task A_folder_that_vanishes_is_shown_logged_once_and_picked_up_when_it_returns()
    {
        await using var service = await StartAsync();
        WriteTile(service.Watched, 1);
        await service.RunWithAsync(Width);

        Directory.Move(service.Watched, service.Watched + "-away");
        await Eventually(async () => (await service.SeriesAsync()).Contains("msi_feed_up{instrument=\"flex\"} 0"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Http.GetAsync("/readyz")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/healthz")).StatusCode);
        Assert.Contains("is not there", (await service.GetAsync("/api/status")).GetProperty("feeds")[0].GetProperty("problem").GetString());

        WriteTile(service.Watched + "-away", 2);
        Directory.Move(service.Watched + "-away", service.Watched);
        await service.RunWithAsync(2 * Width);
        Assert.Single(service.Log, line => line.Contains("is not there"));
    }

    [Theory]
    [InlineData("/api/runs?state=sleeping", null, 400)]
    [InlineData("/api/alerts?limit=-1", null, 400)]
    [InlineData("/api/runs/none", null, 404)]
    [InlineData("/api/runs/none/tic", null, 404)]
    [InlineData("/api/runs", "elsewhere.example", 400)]
    [InlineData("/api/runs", "localhost:1", 200)]
    [InlineData("/api/runs", "[::1]:1", 200)]
    public async Task A_request_gets_the_status_it_deserves(string route, string? hostHeader, int status)
    {
        await using var service = await StartAsync();
        service.Http.DefaultRequestHeaders.Host = hostHeader;

        Assert.Equal(status, (int)(await service.Http.GetAsync(route)).StatusCode);
    }

    [SkippableFact]
    public async Task The_metrics_pass_promtool_and_hold_no_gauge_that_was_not_measured()
    {
        var promtool = Prerequisite.Program("promtool");
        await using var service = await StartAsync();
        WriteTile(service.Watched, 1);
        await service.RunWithAsync(Width);
        var metrics = await service.Http.GetStringAsync("/metrics");

        using var check =
            Process.Start(new ProcessStartInfo(promtool, "check metrics") { RedirectStandardInput = true, RedirectStandardError = true })!;
        await check.StandardInput.WriteAsync(metrics);
        check.StandardInput.Close();

        Assert.Equal("", await check.StandardError.ReadToEndAsync());
        await check.WaitForExitAsync();
        Assert.Equal(0, check.ExitCode);
        Assert.DoesNotContain("\nmsi_spatial_chaos{", metrics);
    }

    [Fact]
    public async Task A_gauge_goes_away_when_the_next_run_cannot_measure_it()
    {
        await using var service = await StartAsync();
        WriteWhole(Path.Combine(service.Watched, "first.imzML"), Lines);
        await Eventually(() => Task.FromResult(service.Log.Any(line => line.Contains("first is complete"))));
        Assert.Contains(await service.SeriesAsync(), line => line.StartsWith("msi_moran_i{", StringComparison.Ordinal));

        WriteTile(service.Watched, 1);
        await Eventually(async () => (await service.SeriesAsync()).Contains("msi_open_runs{instrument=\"flex\",state=\"acquiring\"} 1"));

        Assert.All(await service.SeriesAsync(), line => Assert.DoesNotMatch("^msi_moran_i|^msi_check_ok.*stripes", line));
    }

    [Fact]
    public async Task A_port_or_a_data_folder_in_use_is_one_sentence_and_exit_3()
    {
        await using var service = await StartAsync();
        using var other = new TempFolder();

        var port = await CommandResult.RunAsync(
            "serve", "--watch", service.Watched, "--data", other.Path, "--urls", $"{service.Http.BaseAddress}");
        var folder =
            await CommandResult.RunAsync("serve", "--watch", service.Watched, "--data", service.Data, "--urls", "http://127.0.0.1:0");

        Assert.Equal((3, 3), (port.ExitCode, folder.ExitCode));
        Assert.Matches(@"\A.*the port is in use.*\s*\z", port.Error);
        Assert.Matches(@"\A.*another msi-monitor.*\s*\z", folder.Error);
    }

    [Fact]
    public async Task A_data_folder_that_cannot_be_made_is_one_sentence_and_exit_3()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["file"], "");

        var result =
            await CommandResult.RunAsync("serve", "--watch", folder["in"], "--data", folder["file/data"], "--urls", "http://127.0.0.1:0");

        Assert.Equal(3, result.ExitCode);
        Assert.Matches(@"\A.*results cannot be stored there.*\s*\z", result.Error);
    }
}
