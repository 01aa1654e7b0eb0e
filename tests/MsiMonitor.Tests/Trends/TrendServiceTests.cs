using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using MsiMonitor.Service.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;
using static Microsoft.Playwright.Assertions;

namespace MsiMonitor.Tests.Trends;

/// <summary>On twelve steady runs and one at half their signal.</summary>
public sealed class TrendServiceTests : IAsyncLifetime
{
    private RunningService _service = null!;
    private string _series = null!;

    public async Task InitializeAsync()
    {
        _service = await RunningService.StartAsync();
        TrendRecords.PublishHalvedSignal(_service.Services.GetRequiredService<RunBoard>());
        await RunningService.Eventually(async () => (await _service.GetAsync("/api/alerts")).GetArrayLength() > 0);
        _series = $"/api/trends/{(await _service.GetAsync("/api/trends"))[0].GetProperty("id")}";
    }

    public async Task DisposeAsync() => await _service.DisposeAsync();

    [Fact]
    public async Task The_alert_names_its_metric_and_the_gauges_place_the_newest_run()
    {
        var alert = Assert.Single((await _service.GetAsync("/api/alerts")).EnumerateArray());
        var gauges = (await _service.SeriesAsync())
            .Where(line => line.Contains("""{instrument="flex",method="Standard, positive, DHB, m/z 100-1000",metric="medianTic"}"""))
            .ToDictionary(line => line.Split('{')[0], line => double.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture));

        Assert.Equal("trend medianTic qc-13", $"{alert.GetProperty("check")} {alert.GetProperty("metric")} {alert.GetProperty("run")}");
        Assert.Equal((50, 1), (gauges["msi_trend_value"], gauges["msi_trend_violation"]));
        Assert.Equal(100, gauges["msi_trend_center"], 0.01);
        Assert.Equal(94.18, gauges["msi_trend_lower_limit"], 0.01);
        Assert.Equal(106.18, gauges["msi_trend_upper_limit"], 0.01);
    }

    [Fact]
    public async Task Bad_entries_are_refused_with_the_field_named()
    {
        (string Kind, object Body, string Field)[] entries =
        [
            ("notes", new { at = "yesterday", text = "x" }, "at"),
            ("notes", new { at = "2026-01-01", text = " " }, "text"),
            ("notes", 7, "notes"),
            ("guide-sets", new { from = "2026-02-01", to = "2026-01-01T10:00Z" }, "to"),
            ("exclusions", new { run = "qc-99", reason = "x" }, "run"),
            ("exclusions", new { run = "qc-1", metric = "none", reason = "x" }, "metric"),
            ("exclusions", new { run = "qc-1", metrc = "medianTic", reason = "x" }, "exclusions"),
            ("guide-sets", new { from = "2026-01-01", until = "2026-02-01" }, "guide-sets"),
            ("exclusions", new { run = "qc-1" }, "reason"),
        ];
        foreach (var (kind, body, field) in entries)
        {
            var answer = await _service.Http.PostAsJsonAsync($"{_series}/{kind}", body);
            Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
            Assert.Contains($"\"{field}: ", await answer.Content.ReadAsStringAsync());
        }

        Assert.Equal(HttpStatusCode.NotFound, (await _service.Http.DeleteAsync($"{_series}/notes/none")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await _service.Http.GetAsync("/api/trends/none")).StatusCode);
    }

    [Fact]
    public async Task Runs_with_earlier_measures_stay_visible_and_are_marked_where_that_matters()
    {
        var old = TrendRecords.Completed(0, 7, DateTimeOffset.UtcNow.AddHours(-1)) with { MeasuresVersion = 1 };
        _service.Services.GetRequiredService<RunBoard>().Publish(before: null, old, tic: null);
        await RunningService.Eventually(async () => (await _service.GetAsync(_series)).GetProperty("runs").GetInt32() == 14);

        var metrics = (await _service.GetAsync(_series)).GetProperty("metrics");
        string Mark(int metric, int run) => string.Join(' ', "measuresVersion earlierMeasures".Split(' ')
            .Select(field => metrics[metric].GetProperty("points")[run].GetProperty(field).GetRawText()));
        Assert.Equal(("1 true", "2 false", "null false"), (Mark(0, 0), Mark(0, 1), Mark(1, 0)));
        Assert.Contains("judged only among themselves", metrics[0].GetProperty("note").GetString());
        Assert.Null(metrics[1].GetProperty("note").GetString());
        Assert.EndsWith(",1", (await _service.Http.GetStringAsync($"{_series}/points.csv")).Split('\n')[1].TrimEnd());
        var gauge = Assert.Single(
            await _service.SeriesAsync(), line => line.StartsWith("msi_trend_measures_version", StringComparison.Ordinal));
        Assert.EndsWith("metric=\"medianTic\"} 2", gauge);
    }

    [Fact]
    public async Task The_series_are_paged()
    {
        Assert.Equal(1, (await _service.GetAsync("/api/trends?limit=1")).GetArrayLength());
        Assert.Equal(0, (await _service.GetAsync("/api/trends?offset=1")).GetArrayLength());
    }

    [Fact]
    public async Task A_change_that_cannot_be_stored_says_so_and_is_not_shown()
    {
        File.Delete(Path.Combine(_service.Data, "trends.json"));
        Directory.CreateDirectory(Path.Combine(_service.Data, "trends.json"));
        Directory.CreateDirectory(Path.Combine(_service.Data, "alerts", "responses.json"));

        HttpResponseMessage[] answers =
        [
            await _service.Http.PostAsJsonAsync($"{_series}/notes", new { at = "2026-01-01", text = "Cleaned" }),
            await _service.Http.PostAsJsonAsync("/api/silences", new { minutes = 5 }),
        ];

        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.StatusCode));
        Assert.Equal(0, (await _service.GetAsync(_series)).GetProperty("notes").GetArrayLength());
        Assert.Equal(0, (await _service.GetAsync("/api/silences")).GetArrayLength());
    }

    [SkippableFact]
    public async Task On_a_phone_the_page_takes_a_note_an_exclusion_and_a_guide_set()
    {
        const string Markup = "=<img src=x>";
        var chromium = Prerequisite.Program("chromium");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 390, Height = 900 } });
        var errors = new ConcurrentQueue<string>();
        page.Console += (_, message) => errors.Enqueue(message.Text);
        page.PageError += (_, error) => errors.Enqueue(error);
        SetDefaultExpectTimeout(30_000);
        Task Press(string name, string within = "main") =>
            page.Locator(within).GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).First.ClickAsync();

        await page.GotoAsync($"{_service.Http.BaseAddress}");
        await Expect(page.Locator(".instrument")).ToContainTextAsync("Idle, but drifting");
        await Expect(page.Locator(".instrument")).ToContainTextAsync("Median TIC in Standard");
        await Expect(page.Locator(".open-alert")).ToHaveCountAsync(0);
        await page.GetByRole(AriaRole.Link, new() { Name = "Alerts", Exact = true }).ClickAsync();
        await page.GetByText("See the chart").ClickAsync();
        await Expect(page.Locator(".trend")).ToContainTextAsync("most likely began with QC 13");
        await Expect(page.Locator(".pareto").First).ToContainTextAsync("Median TIC1100%");

        await Press("Add a note");
        await page.GetByLabel("What was done").FillAsync(Markup);
        await Press("Add", "dialog");
        await Expect(page.Locator(".trend .rule-label")).ToHaveTextAsync(Markup);

        await Press("Exclude a run");
        await page.GetByLabel("Reason").FillAsync(Markup);
        await Press("Exclude", "dialog");
        await Expect(page.Locator(".heading .badge")).ToContainTextAsync("In control");
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download CSV").ClickAsync());
        Assert.Contains($",50,False,True,'{Markup},", File.ReadAllLines(await download.PathAsync())[13]);

        await Press("New guide set");
        await page.GetByLabel("From").FillAsync("2020-01-01T00:00");
        await page.GetByLabel("To (optional)").FillAsync("2020-02-01T00:00");
        await Press("Add", "dialog");
        await Expect(page.Locator(".heading .badge")).ToContainTextAsync("No limits yet");
        await Expect(page.Locator(".trend")).ToContainTextAsync("It has 0 so far");
        await Press("Remove");
        await Press("Remove", "dialog");
        await page.Locator(".trend-tile").Last.ClickAsync();
        await Expect(page.Locator(".trend .title")).ToHaveTextAsync("laserPowerPercent✓In control");

        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(errors);
    }
}
