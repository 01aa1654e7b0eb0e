using System.Text.Json;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Section;
using MsiMonitor.Checks.Summary;
using MsiMonitor.Tests.Alerts;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;
using static MsiMonitor.Tests.Runs.Acquisition;

namespace MsiMonitor.Tests.Runs;

/// <summary>The laser stops after line 20 of 30, so spoiled pixels can lie only beyond that line.</summary>
public class UsableShareTests
{
    [Fact]
    public async Task The_api_the_gauge_the_summary_check_and_the_report_tell_the_same_share_and_the_same_pixels()
    {
        using var folder = new TempFolder();
        await using var hooks = new Hooks();
        await using var service = await RunningService.StartAsync(hooks.Receiver("head", "send = 'summaries'"));
        StopLaser(service.Watched);
        File.WriteAllText(Path.Combine(service.Watched, "brain.done"), "");
        await hooks.KindsAsync("head", 1);
        await service.StopAsync();
        await service.ResumeAsync();

        var run = await service.RunWithAsync(30 * Width);
        var share = run.GetProperty("usableShare").GetDouble();
        var labels = (await service.GetAsync($"/api/runs/{run.GetProperty("id")}/tic")).GetProperty("labels").Deserialize<PixelLabel[]>()!;
        var (usable, spoiled) = (labels.Count(label => label == PixelLabel.Tissue), labels.Count(label => label == PixelLabel.Spoiled));
        Assert.InRange(share, 0.4, 0.8);
        Assert.Equal((double)usable / (usable + spoiled), share, tolerance: 0.01);
        Assert.DoesNotContain(PixelLabel.Spoiled, labels[..(19 * Width)]);
        Assert.DoesNotContain(PixelLabel.Tissue, labels[(21 * Width)..]);
        Assert.Contains(
            await service.SeriesAsync(), line => line.StartsWith($"msi_usable_tissue_ratio{{instrument=\"flex\"}} {$"{share}"[..3]}"));

        var words = $"{Math.Floor(100 * share)}% of the tissue is usable, and {run.GetProperty("structuredIons")} ions show structure.";
        var check = await CommandResult.RunAsync("check", service.Watched);
        var report = await CommandResult.RunAsync("report", service.Watched, "--out", folder["out"], "--json");
        var page = File.ReadAllText(folder["out/report.html"]);
        Assert.StartsWith(words, (string?)hooks.Taken("head")[0]["text"]);
        Assert.All([check.Output, page], text => Assert.Contains(words, text));
        Assert.All([check.Output, page, File.ReadAllText(folder["out/report.json"])], text => Assert.DoesNotContain("pause the", text));
        Assert.All(["Gain of each line", "Usable and spoiled tissue", "Worst reading"], text => Assert.Contains(text, page));
        Assert.Equal(share, report.Json.GetProperty("runs")[0].GetProperty("usableShare").GetDouble());
        Assert.Equal(spoiled, File.ReadLines(folder["out/pixels.csv"]).Count(line => line.EndsWith(",spoiled")));
        Assert.Contains("usable tissue fraction", File.ReadAllText(folder["out/run.mzQC"]));
    }

    [Fact]
    public void With_tiles_gone_the_stored_share_stands_until_new_ones_would_make_it_a_guess()
    {
        using var bench = new RunBench();
        StopLaser(bench.Watched);
        bench.Pass();
        var share = bench.Run.UsableShare;

        bench.Restart(() => bench.DeleteTiles(21, 30));
        bench.Pass(1);
        Assert.NotNull(share);
        Assert.Equal(share, bench.Run.UsableShare);

        WriteTile(bench.Watched, 31);
        bench.Pass(1);
        Assert.Null(bench.Run.UsableShare);
    }

    [Fact]
    public void A_fault_that_falls_between_the_sampled_pixels_still_keeps_a_run_from_reading_as_whole()
    {
        static double? Share(params SpectrumRange[] spoiled) =>
            UsableShare.Of([UsableShare.Count(new SampledPixel[4_000], 1_000_000, new PixelLabeller(_ => true, spoiled, []))], 0);

        Assert.Equal(1, Share());
        Assert.InRange(Share(new SpectrumRange(500, 600))!.Value, 0.999, 0.999_99);
    }

    private static void StopLaser(string folder)
    {
        WriteTiles(folder, 1, 20);
        WriteTiles(folder, 21, 30, isLaserOff: true);
    }
}
