using System.Collections.Concurrent;
using System.IO.Compression;
using Microsoft.Playwright;
using MsiMonitor.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static MsiMonitor.Tests.Runs.Acquisition;

namespace MsiMonitor.Tests.Web;

public sealed class PageTests : IAsyncLifetime
{
    private static readonly string Markup = OperatingSystem.IsWindows() ? "a &amp; b" : "<img src=x onerror=alert(1)> &amp; \"b\"";

    private readonly ConcurrentQueue<string> _errors = [];
    private RunningService _service = null!;
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public async Task InitializeAsync() => _service = await RunningService.StartAsync();

    public async Task DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
        await _service.DisposeAsync();
    }

    [SkippableFact]
    public async Task A_phone_follows_a_run_whose_name_is_markup_and_says_when_the_service_is_gone()
    {
        var page = await OpenAsync("", width: 390);
        await Expect(page.Locator("main")).ToContainTextAsync(_service.Watched);

        WriteTile(_service.Watched, 1, Markup);
        await Expect(page.Locator(".instrument")).ToContainTextAsync("Too little to judge");
        WriteTiles(_service.Watched, 2, 20, Markup);
        await Expect(page.Locator(".instrument")).ToContainTextAsync("50% of 40 lines");
        await page.Locator(".run-card").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync(Markup);
        await Expect(page.Locator(".checks")).ToContainTextAsync("Not measurable");
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Signal" })).ToBeVisibleAsync();
        await page.Locator(".ions button").Last.ClickAsync();
        await Expect(page.Locator(".ion canvas")).ToHaveAttributeAsync("height", "20");

        WriteTile(_service.Watched, 21, Markup, isLaserOff: true);
        await Expect(page.Locator(".alert.critical")).ToContainTextAsync("What to do");
        await Expect(page.Locator(".ion canvas")).ToHaveAttributeAsync("height", "21");
        await Expect(page.Locator(".ion .frame .marker")).ToHaveTextAsync("1");

        foreach (var (link, text) in new[] { ("Explorer", "Mean spectrum"), ("Runs", "Verdict"), ("Overview", "Needs attention") })
        {
            await ExpectToFitAsync(page);
            await page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();
            await Expect(page.Locator("main")).ToContainTextAsync(text);
        }

        await ExpectToFitAsync(page);
        Assert.True(await page.Locator(".runs .scroll").EvaluateAsync<bool>("list => list.scrollWidth === list.clientWidth"));
        Assert.Empty(_errors);
        await _service.StopAsync();
        await Expect(page.Locator("#banners")).ToContainTextAsync("cannot be reached");
    }

    [SkippableFact]
    public async Task A_finished_run_leads_with_its_usable_share_and_maps_what_was_spoiled()
    {
        WriteTiles(_service.Watched, 1, 20);
        WriteTiles(_service.Watched, 21, 30, isLaserOff: true);
        var page = await OpenAsync("", width: 390);
        await Expect(page.Locator(".run-card")).ToContainTextAsync("1,800 spectra");
        await Expect(page.Locator(".run-card .worth")).ToContainTextAsync("% usable");
        await page.Locator(".run-card").ClickAsync();
        await Expect(page.Locator(".alert")).ToContainTextAsync("Pause the run");

        File.WriteAllText(Path.Combine(_service.Watched, "brain.done"), "");
        await Expect(page.Locator("main")).ToContainTextAsync("Checks: worst reading, and where");
        var share = (await _service.RunWithAsync(30 * Width)).GetProperty("usableShare").GetDouble();
        await Expect(page.Locator(".heading .worth")).ToContainTextAsync($"{Math.Floor(100 * share)}% of the tissue is usable");
        await Expect(page.Locator(".alert")).Not.ToContainTextAsync("Pause");
        await Expect(page.Locator(".gain .rule-label")).ToHaveTextAsync("Alert 1");
        await Expect(page.Locator(".gain .range")).Not.ToHaveAttributeAsync("d", "");
        Assert.Equal("86,180,233,255 213,94,0,255", await page.Locator(".tissue canvas").EvaluateAsync<string>("""
            (canvas) => {
              const { data } = canvas.getContext('2d').getImageData(30, 0, 1, 30);
              return [15, 25].map((y) => data.slice(4 * y, 4 * y + 4).join()).join(' ');
            }
            """));
        await ExpectToFitAsync(page);

        await page.GetByRole(AriaRole.Link, new() { Name = "Explorer", Exact = true }).ClickAsync();
        await Expect(page.Locator(".picture canvas")).ToHaveCountAsync(1);
        await page.GetByRole(AriaRole.Combobox, new() { Name = "Overlay" }).SelectOptionAsync("tissue");
        await Expect(page.Locator(".picture canvas")).ToHaveCountAsync(2);
        await Expect(page.Locator(".picture figcaption")).ToContainTextAsync("Background");
        await ExpectToFitAsync(page);
        Assert.Empty(_errors);
    }

    [SkippableFact]
    public async Task A_run_that_was_stored_without_labels_reads_well_and_is_not_told_to_pause()
    {
        await _service.StopAsync();
        Directory.Delete(_service.Data, recursive: true);
        var archive = Path.Combine(Prerequisite.RepositoryRoot, "tests/MsiMonitor.Tests/Faults/Formats/format-1.zip");
        ZipFile.ExtractToDirectory(archive, _service.Data);
        await _service.ResumeAsync();

        var page = await OpenAsync("#/runs/dark-074fe64948f9", width: 1280);

        await Expect(page.Locator("main")).ToContainTextAsync("Checks: last reading");
        await Expect(page.Locator(".alert")).ToContainTextAsync("before the next run");
        await Expect(page.Locator(".tic canvas")).ToBeVisibleAsync();
        await Expect(page.Locator(".worth, .tissue, .gain")).ToHaveCountAsync(0);
        Assert.DoesNotMatch("Pause|null|undefined|NaN", await page.Locator("main").InnerTextAsync());
        Assert.Empty(_errors);
    }

    [SkippableFact]
    public async Task The_explorer_shows_spectra_and_saves_regions_as_they_are_drawn_and_undone()
    {
        WriteWhole(Path.Combine(_service.Watched, "qc.imzML"), Lines);
        var id = (await _service.RunWithAsync(Width * Lines)).GetProperty("id").GetString();
        var page = await OpenAsync($"#/runs/{id}/explorer", width: 1400);
        Task Press(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();
        async Task Type(string label, string text)
        {
            await page.GetByLabel(label).FillAsync(text);
            await page.Keyboard.PressAsync("Enter");
        }

        // In cells from the image's top left corner, where the pixel x 1, y 1 lies.
        async Task Click(float column, float row)
        {
            var box = (await page.Locator(".overlay").BoundingBoxAsync())!;
            await page.Locator(".overlay").ClickAsync(
                new() { Position = new() { X = box.Width * column / Width, Y = box.Height * row / Lines } });
        }

        await Click(30.5f, 20.5f);
        await Expect(page.Locator(".pixel msi-chart")).ToBeVisibleAsync();
        Assert.EndsWith("?x=31&y=21", page.Url);
        await page.Locator(".mean msi-chart").ClickAsync();
        await Expect(page.Locator(".picture h2")).ToContainTextAsync("ppm");
        await Expect(page.GetByLabel("Index of")).Not.ToHaveValueAsync("");
        await Type("Index of", "1");
        await page.GetByRole(AriaRole.Combobox, new() { Name = "Scale" }).SelectOptionAsync("log");
        await Expect(page.Locator("figcaption")).ToContainTextAsync("logarithmic");
        await page.GetByLabel("A click on a spectrum sets").SelectOptionAsync("threshold");
        await page.Locator(".pixel msi-chart").ClickAsync();
        await Expect(page.Locator(".pixel")).ToContainTextAsync("Noise");

        await Type("Region to add to", "=<b>cortex");
        await Press("Polygon");
        foreach (var (column, row) in new[] { (10, 10), (14, 10), (14, 13), (10, 13) })
        {
            await Click(column, row);
        }

        await Press("Close polygon");
        await Expect(page.Locator(".regions li")).ToContainTextAsync("=<b>cortex12 pixels");
        await Type("Region to add to", "spot");
        await Press("Pixels");
        await Click(10.5f, 10.5f);
        await Click(40.5f, 30.5f);
        await Press("Undo");
        await Type("Top left, along x", "3");
        await Expect(page.Locator(".regions")).ToContainTextAsync("Saved with the run");

        await page.ReloadAsync();
        await Expect(page.Locator(".regions li")).ToContainTextAsync(["11 pixels", "1 pixel"]);
        await Expect(page.GetByLabel("Top left, along x")).ToHaveValueAsync("3");
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download CSV").ClickAsync());
        var rows = File.ReadAllLines(await download.PathAsync());
        Assert.Equal((13, "12,11,\"'=<b>cortex\"", "11,11,\"spot\""), (rows.Length, rows[1], rows[^1]));

        // Legs of 10 cover 55 pixels, and legs of 3 by 10 cover 10 + 7 + 4.
        await Press("Make a “matrix” region");
        await Expect(page.Locator(".regions li").Last).ToContainTextAsync($"{(3 * 55) + 21} pixels");
        Assert.Empty(_errors);
    }

    [SkippableFact]
    public async Task A_link_leads_through_the_sign_in_to_alerts_that_are_acknowledged_and_silenced()
    {
        using var secrets = new TempFolder();
        File.WriteAllText(secrets["token"], AccessTests.Token);
        await _service.DisposeAsync();
        _service = await RunningService.StartAsync($"[http]\ntoken_file = '{secrets["token"]}'");
        WriteTiles(_service.Watched, 1, 20, Markup);
        WriteTile(_service.Watched, 21, Markup, isLaserOff: true);
        var page = await OpenAsync("#/alerts", width: 390);
        Task Press(string name, string within = "body") =>
            page.Locator(within).GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

        await page.GetByLabel("Token").FillAsync(AccessTests.Token);
        await Press("Sign in");
        await Press("Acknowledge");
        await page.GetByLabel("Comment").FillAsync(Markup);
        await Press("Acknowledge", "dialog");
        await Expect(page.Locator(".response")).ToContainTextAsync(Markup);
        await page.Locator(".alert .link").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync(Markup);
        await Press("Silence");
        await Press("Silence", "dialog");
        await Expect(page.Locator(".response")).ToContainTextAsync("Silenced");
        await page.GetByRole(AriaRole.Link, new() { Name = "Alerts", Exact = true }).ClickAsync();
        await Expect(page.Locator(".silences")).ToContainTextAsync("Dropout on flex, in one run");
        await ExpectToFitAsync(page);
        await Press("End silence", ".silences");
        await Press("End silence", "dialog");
        await Expect(page.Locator(".silences")).ToContainTextAsync("Nothing is silenced");
        await page.GetByRole(AriaRole.Combobox, new() { Name = "Acknowledged" }).SelectOptionAsync("false");
        await Expect(page.Locator("main")).ToContainTextAsync("No alert matches");
        Assert.Empty(_errors);

        // Two rows at any narrow width, even with the demo's tag, and every page's link in sight.
        foreach (var width in new[] { 320, 390, 820 })
        {
            await page.SetViewportSizeAsync(width, 900);
            Assert.True(await page.EvaluateAsync<bool>("""
                () => {
                  document.getElementById('simulated').hidden = false;
                  const box = (selector) => document.querySelector(selector).getBoundingClientRect();
                  return box('#sign-out').top < box('.brand').bottom && box('#sign-out').right <= innerWidth
                    && box('#nav a:last-child').right <= box('#nav').right + 1;
                }
                """), $"The header does not fit {width} px.");
        }

        await Press("Sign out");
        await page.GetByLabel("Token").FillAsync("wrong");
        await Press("Sign in");
        await Expect(page.Locator(".problem").First).ToContainTextAsync("not this service's token");
        Assert.Empty(await page.Context.CookiesAsync());
    }

    [SkippableFact]
    public async Task The_explorer_refuses_a_region_between_pixels_a_billion_apart()
    {
        BadInput.FarPixelTests.Write(_service.Watched);
        var page = await OpenAsync($"#/runs/{(await _service.RunWithAsync(148)).GetProperty("id")}/explorer", width: 1280);

        await page.GetByRole(AriaRole.Button, new() { Name = "Make a “matrix” region" }).ClickAsync();

        await Expect(page.Locator(".regions .problem")).ToContainTextAsync("limit of 4,000,000 pixels");
        Assert.Empty(_errors);
    }

    private static async Task ExpectToFitAsync(IPage page)
    {
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
        Assert.Equal(page.ViewportSize!.Width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    private async Task<IPage> OpenAsync(string address, int width)
    {
        var chromium = Prerequisite.Program("chromium");
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await _browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 } });
        page.Console += (_, message) =>
        {
            if (message.Type is "error" or "warning")
            {
                _errors.Enqueue(message.Text);
            }
        };
        page.PageError += (_, error) => _errors.Enqueue(error);
        SetDefaultExpectTimeout(30_000);
        await page.GotoAsync($"{_service.Http.BaseAddress}{address}");
        return page;
    }
}
