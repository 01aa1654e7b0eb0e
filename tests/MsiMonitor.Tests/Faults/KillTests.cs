using System.Text.Json;
using MsiMonitor.Tests.Alerts;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Faults;

public class KillTests
{
    private const int Tiles = 30, KillsDuringIntake = 38, KillsDuringReports = 12;

    [Fact]
    public async Task Fifty_kills_during_intake_delivery_and_reporting_lose_nothing_and_count_nothing_twice()
    {
        using var lab = new Lab();
        await using var hooks = new Hooks { DelayMilliseconds = 60 };
        using var monitor = Child.Monitor(lab.Serve($"""
            [[instruments]]
            name = 'flex'
            folder = '{lab.Watched}'
            [alerts]
            burst = 10000
            [reports]
            attempts = 100
            retry_minutes = 0
            {hooks.Receiver("lims")}
            """));
        var (random, brain) = (new Random(9), Path.Combine(lab.Watched, "brain"));

        // Each round brings a tile of a long run, whose laser fails twice, and a short run, so there is always something to deliver.
        for (var round = 1; round <= KillsDuringIntake; round++)
        {
            monitor.Start();
            await (round % 5 == 0 ? Task.CompletedTask : lab.ReadyAsync());
            if (round <= Tiles)
            {
                Acquisition.WriteTile(brain, round, isLaserOff: round is 12 or 24);
                File.WriteAllText(Path.Combine(brain, round == Tiles ? "brain.done" : "notes.txt"), "");
            }

            Acquisition.WriteWhole(Path.Combine(lab.Watched, $"spot-{round}.imzML"), lines: 1);
            await Task.Delay(random.Next(900));
            monitor.Kill();
        }

        monitor.Start();
        await RunningService.Eventually(async () => (await ListAsync(lab, "/api/runs?state=complete")).Length == KillsDuringIntake + 1);
        var runs = await ListAsync(lab, "/api/runs");
        string[] spots = [.. runs.Where(run => Text(run, "name") != "brain").Select(run => Text(run, "id")).Order().Take(3)];
        for (var round = 0; round < KillsDuringReports; round++)
        {
            await lab.ReadyAsync();
            await lab.PostAsync($"/api/runs/{spots[round % spots.Length]}/report");
            await Task.Delay(random.Next(3_000));
            monitor.Kill();
            var reports = Directory.GetDirectories(lab.Folder["data/runs"], "report", SearchOption.AllDirectories);
            Assert.All(reports, AssertWhole);
            monitor.Start();
        }

        await RunningService.Eventually(async () => (await ListAsync(lab, "/api/reports?state=done")).Length == spots.Length, minutes: 5);
        Assert.All(spots, id => AssertWhole(lab.Folder[$"data/runs/{id}/report"]));
        await RunningService.Eventually(
            async () => (await lab.TextAsync("/metrics"))!.Contains("msi_outbox_messages{receiver=\"lims\"} 0"));

        var expected = (await CommandResult.RunAsync("check", brain, "--json")).Json.GetProperty("alerts").EnumerateArray().ToArray();
        var alerts = (await ListAsync(lab, "/api/alerts")).Where(alert => Text(alert, "check") != "trend").ToArray();
        Assert.Equal(["dropout", "dropout"], expected.Select(alert => Text(alert, "check")));
        Assert.Equal(expected.Select(Place).Order(), alerts.Select(Place).Order());
        const int Spectra = (Tiles + KillsDuringIntake) * Acquisition.Width;
        Assert.Contains($"msi_spectra_total{{instrument=\"flex\"}} {Spectra}\n", await lab.TextAsync("/metrics"));

        // A message may come twice, but only under one id.
        var messages = hooks.Taken("lims").DistinctBy(body => (string)body["id"]!).ToLookup(body => (string)body["kind"]!);
        Assert.Equal(
            runs.Select(run => Text(run, "id")).Order(), messages["run-completed"].Select(body => (string)body["run"]!["id"]!).Order());
        Assert.Equal(
            alerts.Select(alert => Text(alert, "id")).Order(),
            messages["alert-raised"].Where(body => (string)body["alert"]!["check"]! != "trend")
                .Select(body => (string)body["alert"]!["id"]!).Order());
    }

    private static string Text(JsonElement item, string name) => item.GetProperty(name).ToString();

    private static string Place(JsonElement alert) => $"{Text(alert, "check")} at {Text(alert, "firstSpectrum")}";

    private static async Task<JsonElement[]> ListAsync(Lab lab, string route) =>
        JsonSerializer.Deserialize<JsonElement[]>(await lab.TextAsync(route) ?? "[]")!;

    private static void AssertWhole(string report)
    {
        Assert.EndsWith("</html>", File.ReadAllText(Path.Combine(report, "report.html")).TrimEnd());
        Assert.Equal(
            "pass", Text(JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(report, "report.json"))), "verdict"));
    }
}
