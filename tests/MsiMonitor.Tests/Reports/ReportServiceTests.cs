using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Playwright;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Reports;

/// <summary>The whole service, with real child processes.</summary>
[Collection(nameof(Alone))]
public class ReportServiceTests
{
    /// <summary>Completes a run of 12 tiles beside another run's, and returns its id.</summary>
    internal static async Task<string> AcquireAsync(RunningService service)
    {
        Acquisition.WriteTiles(service.Watched, 1, 12);
        var id = (await service.RunWithAsync(12 * Acquisition.Width)).GetProperty("id").GetString()!;
        Assert.Equal(HttpStatusCode.Conflict, (await service.Http.PostAsync($"/api/runs/{id}/report", null)).StatusCode);
        Acquisition.WriteTile(service.Watched, 1, "neighbour");
        File.WriteAllText(Path.Combine(service.Watched, "brain.done"), "");
        await RunningService.Eventually(
            async () => (await service.GetAsync($"/api/runs/{id}")).GetProperty("state").GetString() == "complete");
        return id;
    }

    internal static async Task<JsonElement> JobAsync(RunningService service, params string[] states)
    {
        JsonElement job = default;
        await RunningService.Eventually(async () =>
        {
            job = (await service.GetAsync("/api/reports"))[0];
            return states.Contains(job.GetProperty("state").GetString());
        });
        return job;
    }

    [Fact]
    public async Task Report_now_compares_the_drawn_regions_and_its_test_against_the_reference_becomes_a_trend()
    {
        using var folder = new TempFolder();
        await CommandResult.RunAsync("lpm", Acquisition.WriteWhole(folder["qc.imzML"], 12), "--components", "2", "--out", folder["model"]);
        await using var service =
            await RunningService.StartAsync($"[[methods]]\nname = 'QC'\nreference_model = '{folder["model/spectra.csv"]}'");
        var id = await AcquireAsync(service);
        static object Region(string name, int x) => new { name, spans = Enumerable.Range(4, 8).Select(y => new[] { y, x, x + 9 }) };
        (await service.Http.PutAsJsonAsync(
            $"/api/runs/{id}/regions", new { regions = new[] { Region("<left>", 20), Region("right", 32) } }))
            .EnsureSuccessStatusCode();

        Assert.Equal(HttpStatusCode.Accepted, (await service.Http.PostAsync($"/api/runs/{id}/report", null)).StatusCode);
        Assert.Equal("done", (await JobAsync(service, "done", "failed")).GetProperty("state").GetString());

        var page = await service.Http.GetStringAsync($"/api/reports/{id}/files/report.html");
        Assert.Contains("&lt;left&gt; (80 pixels), right (80 pixels)", page);
        Assert.Contains("there are no limits yet", page);
        Assert.Contains("brain.tile12.ibd", await service.Http.GetStringAsync($"/api/reports/{id}/files/report.json"));
        Assert.DoesNotContain("neighbour.tile", await service.Http.GetStringAsync($"/api/reports/{id}/files/report.json"));
        using var zip = new ZipArchive(new MemoryStream(await service.Http.GetByteArrayAsync($"/api/reports/{id}/report.zip")));
        Assert.Superset(
            new HashSet<string> { "run.mzQC", "regions.csv", "reference.csv" }, zip.Entries.Select(entry => entry.Name).ToHashSet());
        Assert.Equal(
            File.ReadAllText(folder["model/spectra.json"]), await service.Http.GetStringAsync($"/api/reports/{id}/files/reference.json"));
        Assert.Equal(HttpStatusCode.NotFound, (await service.Http.GetAsync($"/api/reports/{id}/files/..%2Frun.json")).StatusCode);

        await service.StopAsync();
        await service.ResumeAsync();
        await RunningService.Eventually(async () => (await service.Http.GetStringAsync("/api/trends")).Contains("\"id\""));
        var series = (await service.GetAsync($"/api/trends?run={id}"))[0].GetProperty("id");
        Assert.Contains("referenceChi2PerDf", await service.Http.GetStringAsync($"/api/trends/{series}/points.csv"));
    }

    [SkippableFact]
    public async Task The_pages_ask_for_a_report_list_it_and_open_it_with_its_pictures()
    {
        var chromium = Prerequisite.Program("chromium");
        await using var service = await RunningService.StartAsync();
        var id = await AcquireAsync(service);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var (context, errors) = (await browser.NewContextAsync(), new ConcurrentQueue<string>());
        context.Console += (_, message) => errors.Enqueue(message.Text);
        context.WebError += (_, error) => errors.Enqueue(error.Error);
        var page = await context.NewPageAsync();
        page.SetDefaultTimeout(60_000);

        await page.GotoAsync($"{service.Http.BaseAddress}#/runs/{id}/report");
        await page.GetByRole(AriaRole.Button, new() { Name = "Report now" }).ClickAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "run.mzQC" }).WaitForAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Reports", Exact = true }).ClickAsync();
        var report = await page.RunAndWaitForPopupAsync(() => page.GetByRole(AriaRole.Link, new() { Name = "brain" }).ClickAsync());
        await report.GetByText("report.json holds every setting").WaitForAsync();
        await report.WaitForFunctionAsync("[...document.images].every(image => image.complete)");

        var widths = await report.EvaluateAsync<int[]>("[...document.images].map(image => image.naturalWidth)");
        Assert.InRange(widths.Length, 20, 200);
        Assert.DoesNotContain(0, widths);
        Assert.Empty(errors);
    }

    [Fact]
    public async Task A_job_that_overruns_its_time_is_killed_and_shown_as_failed()
    {
        await using var service = await RunningService.StartAsync("[reports]\ntimeout_minutes = 0.001\nattempts = 2\nretry_minutes = 0");
        var id = await AcquireAsync(service);

        await service.Http.PostAsync($"/api/runs/{id}/report", null);
        var job = await JobAsync(service, "done", "failed");

        Assert.Equal(2, job.GetProperty("attempts").GetInt32());
        Assert.Contains("reports.timeout_minutes", job.GetProperty("problem").GetString());
        Assert.Empty(job.GetProperty("files").EnumerateArray());
        Assert.Contains("msi_report_jobs{instrument=\"flex\",state=\"failed\"} 1", await service.SeriesAsync());
    }

    [SkippableFact]
    public async Task Every_thread_of_a_job_has_the_lowest_priority_and_a_stopping_service_takes_the_job_back()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It reads /proc.");
        await using var service = await RunningService.StartAsync("[reports]\nthreads = 1\nmemory_mb = 512");
        var id = await AcquireAsync(service);

        await service.Http.PostAsync($"/api/runs/{id}/report", null);
        string? child = null;
        await RunningService.Eventually(() => Task.FromResult((child = Directory.GetDirectories("/proc").FirstOrDefault(process =>
            Read($"{process}/cmdline").Contains(service.Data) && Read($"{process}/oom_score_adj") == "1000\n"
            && Read($"{process}/maps").Contains("MsiMonitor.Reports"))) is not null));

        var niceness = Directory.GetDirectories($"{child}/task").Select(task => Read($"{task}/stat")).Where(stat => stat != "")
            .Select(stat => stat[(stat.LastIndexOf(')') + 2)..].Split(' ')[16]);
        Assert.Equal(["19"], niceness.Distinct());
        Assert.Superset(
            new HashSet<string> { "DOTNET_PROCESSOR_COUNT=1", "DOTNET_GCHeapHardLimit=20000000" },
            Read($"{child}/environ").Split('\0').ToHashSet());
        await service.StopAsync();
        Assert.False(Directory.Exists(child));
        await service.ResumeAsync();
        Assert.Equal(1, (await JobAsync(service, "done", "failed")).GetProperty("attempts").GetInt32());

        static string Read(string path)
        {
            try
            {
                return File.ReadAllText(path);
            }
            catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
            {
                return "";
            }
        }
    }
}
