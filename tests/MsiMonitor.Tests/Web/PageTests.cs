using Microsoft.Playwright;
using MsiMonitor.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static MsiMonitor.Tests.Runs.Acquisition;

namespace MsiMonitor.Tests.Web;

public class PageTests
{
    [SkippableFact]
    public async Task The_page_follows_a_run_whose_name_is_markup_and_says_when_the_service_is_gone()
    {
        var chromium = Prerequisite.Program("chromium");
        var name = OperatingSystem.IsWindows() ? "a &amp; b" : "<img src=x onerror=alert(1)> &amp; \"b\"";
        await using var service = await RunningService.StartAsync();
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 390, Height = 800 } });
        var errors = new List<string>();
        page.Console += (_, message) => errors.AddRange(message.Type is "error" or "warning" ? [message.Text] : []);
        page.PageError += (_, error) => errors.Add(error);
        SetDefaultExpectTimeout(60_000);

        await page.GotoAsync($"{service.Http.BaseAddress}");
        await Expect(page.Locator("main")).ToContainTextAsync(service.Watched);

        WriteTile(service.Watched, 1, name);
        await page.Locator(".run-card").ClickAsync();
        await Expect(page.Locator(".heading")).ToContainTextAsync("checks not measurable");

        WriteTiles(service.Watched, 2, 20, name);
        await Expect(page.Locator("h1")).ToHaveTextAsync(name);
        await Expect(page.Locator("figure canvas")).ToHaveAttributeAsync("height", "20");

        WriteTile(service.Watched, 21, name, isLaserOff: true);
        await Expect(page.Locator(".alert.critical")).ToContainTextAsync("What to do");
        await Expect(page.Locator(".heading")).ToContainTextAsync("Fail");
        await Expect(page.Locator("figure canvas")).ToHaveAttributeAsync("height", "21");
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(errors);

        await service.StopAsync();
        await Expect(page.Locator("#banners")).ToContainTextAsync("cannot be reached");
    }
}
