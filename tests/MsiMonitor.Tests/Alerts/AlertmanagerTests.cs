using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Trends;
using MsiMonitor.Tests.Web;
using static MsiMonitor.Tests.Runs.Acquisition;
using static MsiMonitor.Tests.Web.RunningService;

namespace MsiMonitor.Tests.Alerts;

/// <summary>Against a real Alertmanager.</summary>
public sealed class AlertmanagerTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _address = $"127.0.0.1:{Lab.FreePort()}";
    private RunningService _service = null!;

    private RunBoard Board => _service.Services.GetRequiredService<RunBoard>();

    public async Task InitializeAsync() =>
        _service = await StartAsync($"[[receivers]]\nname = 'am'\nkind = 'alertmanager'\nurl = 'http://{_address}'");

    public async Task DisposeAsync() => await _service.DisposeAsync();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task A_fault_shows_while_it_fires()
    {
        using var alertmanager = StartAlertmanager();

        OutboxTests.StopLaser(_service);
        await ActiveAsync("MsiDropout flex critical");
        WriteTiles(_service.Watched, 22, 36);
        await ActiveAsync();
    }

    [SkippableFact]
    public async Task An_escalation_takes_the_place_of_its_warning()
    {
        using var alertmanager = StartAlertmanager();
        var record = TrendRecords.Completed(1, 100, DateTimeOffset.UtcNow);
        var alert = Wording.Test("flex", Severity.Warning, DateTimeOffset.UtcNow).Alert!.Alert with { Check = "signal-loss" };
        var warned = record with { Run = record.Run with { State = RunState.Acquiring }, Alerts = [alert] };

        Board.Publish(before: null, warned, tic: null);
        await ActiveAsync("MsiSignalLoss flex warning");
        Board.Publish(warned, warned with { Alerts = [alert with { Severity = Severity.Critical }] }, tic: null);
        await ActiveAsync("MsiSignalLoss flex critical");
    }

    [SkippableFact]
    public async Task A_trend_arrives_when_its_silence_ends_and_is_renewed_after_both_have_restarted()
    {
        using (StartAlertmanager())
        {
            await _service.Http.PostAsJsonAsync("/api/silences", new { minutes = 60 });
            TrendRecords.PublishHalvedSignal(Board);
            await Eventually(async () => (await _service.GetAsync("/api/alerts")).GetArrayLength() > 0);
            await _service.Http.DeleteAsync($"/api/silences/{(await _service.GetAsync("/api/silences"))[0].GetProperty("id")}");
            await ActiveAsync("MsiTrend flex warning");
            await Eventually(async () => (await _service.SeriesAsync()).Contains("msi_outbox_messages{receiver=\"am\"} 0"));
            await _service.StopAsync();
        }

        // Alertmanager keeps no alert across a restart, and nothing has changed that would be news.
        using var alertmanager = StartAlertmanager();
        await _service.ResumeAsync();
        await ActiveAsync("MsiTrend flex warning");
    }

    private Child StartAlertmanager()
    {
        File.WriteAllText(_folder["am.yml"], "route: {receiver: none}\nreceivers: [{name: none}]");
        return new Child(
            Prerequisite.Program("prometheus-alertmanager"), $"--config.file={_folder["am.yml"]}", $"--storage.path={_folder["data"]}",
            $"--web.listen-address={_address}", "--cluster.listen-address=").Start();
    }

    /// <summary>Waits until exactly these fire, each given by its name, instrument and severity.</summary>
    private Task ActiveAsync(params string[] expected) => Eventually(async () =>
        (await _service.SeriesAsync()).Contains("msi_receiver_up{receiver=\"am\"} 1")
        && (await _service.Http.GetFromJsonAsync<JsonArray>($"http://{_address}/api/v2/alerts"))!.Select(alert => alert!["labels"]!)
            .Select(labels => $"{labels["alertname"]} {labels["instrument"]} {labels["severity"]}").SequenceEqual(expected));
}
