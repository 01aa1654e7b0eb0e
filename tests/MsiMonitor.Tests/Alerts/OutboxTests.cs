using Microsoft.Extensions.DependencyInjection;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Tests.Web;
using static MsiMonitor.Tests.Runs.Acquisition;
using static MsiMonitor.Tests.Web.RunningService;

namespace MsiMonitor.Tests.Alerts;

public class OutboxTests
{
    [Fact]
    public async Task A_fault_is_routed_past_a_hanging_receiver_and_reaches_a_failing_one_after_a_restart()
    {
        await using var hooks = new Hooks { Status = { ["hung"] = Hooks.Hang, ["down"] = 503 } };
        await using var service = await StartAsync(
            "[[instruments]]\nname = 'other'\n" + hooks.Receiver("hung") + hooks.Receiver("down") + hooks.Receiver("all")
            + hooks.Receiver("head", "send = 'summaries'") + hooks.Receiver("others", "instruments = 'other'"));
        StopLaser(service);
        await hooks.KindsAsync("all", 1);
        WriteTiles(service.Watched, 22, 36);
        await hooks.KindsAsync("all", 2);
        File.WriteAllText(Path.Combine(service.Watched, "brain.done"), "");

        string[] story = ["alert-raised", "alert-resolved", "run-completed"];
        Assert.Equal(story, await hooks.KindsAsync("all", 3));
        Assert.Equal(["run-completed"], await hooks.KindsAsync("head", 1));
        Assert.Equal("Critical: dropout on flex, run brain", (string?)hooks.Taken("all")[0]["title"]);
        await Eventually(async () => (await service.SeriesAsync()).Intersect(
            ["msi_receiver_up{receiver=\"down\"} 0", "msi_outbox_messages{receiver=\"all\"} 0"]).Count() == 2);
        Assert.DoesNotContain("sesame", $"{await service.GetAsync("/api/status")}{string.Concat(service.Log)}");

        await service.StopAsync();
        hooks.Status.Clear();
        await service.ResumeAsync();

        Assert.Equal(story, await hooks.KindsAsync("down", 3));
        Assert.Equal(story, await hooks.KindsAsync("hung", 3));
        Assert.Contains("pause the run", (string?)hooks.Taken("all")[0]["text"]);
        Assert.DoesNotContain("pause", hooks.Taken("down")[0].ToJsonString());
        Assert.Equal((string?)hooks.Taken("all")[0]["id"], (string?)hooks.Taken("down")[0]["id"]);
        Assert.Equal((3, 0), (hooks.Taken("all").Length, hooks.Taken("others").Length));
    }

    [Fact]
    public async Task An_alert_that_was_stored_but_never_queued_goes_out_at_the_next_start()
    {
        await using var hooks = new Hooks { Status = { ["all"] = 503 } };
        await using var service = await StartAsync(hooks.Receiver("all"));
        StopLaser(service);
        File.WriteAllText(Path.Combine(service.Watched, "brain.done"), "");
        await Eventually(async () => (await service.SeriesAsync()).Contains("msi_outbox_messages{receiver=\"all\"} 2"));
        await service.StopAsync();

        Directory.Delete(Path.Combine(service.Data, "alerts", "outbox"), recursive: true);
        File.Delete(Directory.GetFiles(service.Data, "told.json", SearchOption.AllDirectories).Single());
        hooks.Status.Clear();
        await service.ResumeAsync();

        Assert.Equal(["alert-raised", "run-completed"], await hooks.KindsAsync("all", 2));
    }

    [Fact]
    public async Task A_message_that_is_refused_does_not_hold_up_the_next()
    {
        await using var hooks = new Hooks { Status = { ["all"] = 400 } };
        await using var service = await StartAsync(hooks.Receiver("all", "min_severity = 'critical'"));
        var outbox = service.Services.GetRequiredService<Outbox>();
        var report = new Notification { Id = "1", Kind = NotificationKind.Report, At = DateTimeOffset.UtcNow, Title = "Night", Text = "" };

        outbox.Post(report);
        await Eventually(async () => (await service.SeriesAsync()).Contains("msi_messages_given_up_total{receiver=\"all\"} 1"));
        hooks.Status.Clear();
        outbox.Post(report with { Id = "2" });

        Assert.Equal(["report"], await hooks.KindsAsync("all", 1));
        Assert.Equal("2", (string?)hooks.Taken("all")[0]["id"]);
    }

    internal static void StopLaser(RunningService service)
    {
        WriteTiles(service.Watched, 1, 20);
        WriteTile(service.Watched, 21, isLaserOff: true);
    }
}
