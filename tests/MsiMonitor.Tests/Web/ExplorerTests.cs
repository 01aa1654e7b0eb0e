using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Exploring;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Bruker;
using MsiMonitor.Tests.Support;
using MsiMonitor.Web;

namespace MsiMonitor.Tests.Web;

public class ExplorerTests
{
    [Fact]
    public async Task An_ion_image_follows_its_run_as_tiles_are_added_replaced_and_deleted()
    {
        await using var service = await RunningService.StartAsync();
        WriteLine(service.Watched, 1);
        var run = await RouteAsync(service, spectra: 3);

        // 500.004 is 8 ppm from 500.
        Assert.Equal([11, 21, 31], await ImageAsync(service, $"{run}/image?mz=500&ppm=5"));
        Assert.Equal([13, 23, 33], await ImageAsync(service, $"{run}/image?mz=500&ppm=10"));
        Assert.Equal([100, 121, 131], await ImageAsync(service, $"{run}/image?threshold=21"));

        WriteLine(service.Watched, 2);
        await service.RunWithAsync(6);
        Assert.Equal([11, 21, 31, 12, 22, 32], await ImageAsync(service, $"{run}/image?mz=500&ppm=5"));
        Assert.Equal([32, 2, 100], Numbers((await WholeAsync(service, $"{run}/spectrum?x=3&y=2")).GetProperty("spectrum"), "intensity"));
        Assert.Equal([21.5, 2, 100], Numbers((await WholeAsync(service, $"{run}/mean-spectrum")).GetProperty("spectrum"), "intensity"));
        Assert.Equal(JsonValueKind.Null, (await WholeAsync(service, $"{run}/spectrum?x=9&y=2")).GetProperty("spectrum").ValueKind);

        WriteLine(service.Watched, 1, gain: 2);
        await RunningService.Eventually(async () => await ImageAsync(service, $"{run}/image?mz=500&ppm=5") is [22, 42, 62, 12, 22, 32]);

        File.Delete(Path.Combine(service.Watched, "a.tile1.imzML"));
        File.Delete(Path.Combine(service.Watched, "a.tile1.ibd"));
        Assert.Contains("1 of this run's 2 tiles", $"{(await WholeAsync(service, $"{run}/image?mz=500")).GetProperty("problem")}");
        Array.ForEach(Directory.GetFiles(service.Watched), File.Delete);
        Assert.Contains("files are gone", $"{(await WholeAsync(service, $"{run}/mean-spectrum")).GetProperty("problem")}");
        Assert.Equal(HttpStatusCode.BadRequest, (await service.Http.GetAsync($"{run}/image?mz=NaN")).StatusCode);
    }

    [Fact]
    public async Task A_Bruker_folder_is_explored_while_it_grows_and_after_a_restart()
    {
        await using var service = await RunningService.StartAsync();
        using var writer = new BrukerWriter(Path.Combine(service.Watched, "day 1", "brain.d"));
        foreach (var frames in new[] { 10, 20, BrukerRun.FramesPerTile + 10 })
        {
            while (writer.Frames < frames)
            {
                writer.AddLines(writer.Frames + 1, 1, [500, 700], [writer.Frames + 1, 7]);
            }

            var image = await ImageAsync(service, $"{await RouteAsync(service, frames)}/image?mz=500&ppm=100");
            Assert.Equal(Enumerable.Range(1, frames).Select(x => (double)x), image);
        }

        writer.Finish();
        await service.StopAsync();
        var flags = new ServeFlags(Path.Combine(service.Data, "..", "lab.toml"), Urls: ["http://127.0.0.1:0"]);
        await using var again = await MonitorHost.StartAsync(flags.ToSettings(), services => services.AddSingleton<ILogger>(service));
        var run = again.Services.GetRequiredService<RunStore>().Runs(new RunFilter()).Single();
        using var reader = again.Services.GetRequiredService<RunLocator>().Find(run)!.Open();
        Assert.Equal("brain", reader.Header.Name);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(again.Address) };
        await RunningService.Eventually(
            async () => (await http.GetStringAsync($"/api/runs/{run.Id}/spectrum?x=260&y=1")).Contains("\"intensity\":[260,7]"));
    }

    [Fact]
    public async Task The_explorer_shows_the_main_kind_and_follows_when_a_second_polarity_overtakes_the_first()
    {
        await using var service = await RunningService.StartAsync();
        using var writer = new BrukerWriter(Path.Combine(service.Watched, "brain.d"));
        void Acquire(char polarity, int msMsType, int pixels, double height)
        {
            (writer.Polarity, writer.MsMsType) = (polarity, msMsType);
            for (var x = 1; x <= pixels; x++)
            {
                writer.AddLines(x, 1, [500], [height]);
            }
        }

        async Task Shows(double height, string note, string polarity)
        {
            var run = await RouteAsync(service, writer.Frames);
            foreach (var route in new[] { "mean-spectrum", "spectrum?x=1&y=1" })
            {
                var answer = await WholeAsync(service, $"{run}/{route}");
                Assert.Equal([height], Numbers(answer.GetProperty("spectrum"), "intensity"));
                Assert.Equal(note, answer.GetProperty("note").GetString());
            }

            Assert.Equal([height], (await ImageAsync(service, $"{run}/image?mz=500")).Where(double.IsFinite).Distinct());
            Assert.Equal(polarity, (await service.GetAsync(run)).GetProperty("polarity").GetString());
        }

        Acquire('+', msMsType: 2, pixels: 5, height: 1);
        Acquire('+', msMsType: 0, pixels: 3, height: 10);
        await Shows(10, "Used 3 positive MS1 spectra, and left out 5 positive MS/MS spectra.", "positive");

        Acquire('-', msMsType: 0, pixels: 4, height: 100);
        await Shows(100, "Used 4 negative MS1 spectra, and left out 5 positive MS/MS spectra and 3 positive MS1 spectra.", "negative");
    }

    [Fact]
    public void A_mean_spectrum_of_countless_noise_peaks_keeps_its_ion()
    {
        var (mean, spectrum) = (new MeanSpectrum(), new Spectrum());
        for (var pixel = 0; pixel < 500; pixel++)
        {
            spectrum.Reset(1_001);
            for (var peak = 0; peak < 1_000; peak++)
            {
                (spectrum.Mz[peak], spectrum.Intensity[peak]) = (100 * Math.Exp(((peak * 500) + pixel) * 3e-6), 1);
            }

            (spectrum.Mz[^1], spectrum.Intensity[^1]) = (800 + (pixel % 2 * 0.002), 5_000);
            mean.Add(spectrum);
        }

        var peaks = mean.Peaks(Tolerance.Ppm(5));
        Assert.Equal(800.001, Assert.Single(peaks.Mz), 1e-9);
        Assert.Equal(5_000, peaks.Intensity[0]);
    }

    [Fact]
    public void A_scan_that_pauses_after_every_step_reads_each_spectrum_once()
    {
        using var folder = new TempFolder();
        WriteLine(folder["in"], 1);
        WriteLine(folder["in"], 2);
        var tiles = new FolderLayout("flex", folder["in"], TilePattern.Default).List("", null, null).Single().Listing.Tiles;
        using var survey = new SurveyScan();
        var calls = 0;
        for (; survey.Progress < 1; calls++)
        {
            survey.Advance(tiles, () => true);
        }

        Assert.True(calls > 6);
        Assert.Equal([21.5, 2, 100], survey.Mean().Intensity);
        Assert.Equal((false, true), (survey.MayHold(1, new Pixel(1, 2)), survey.MayHold(2, new Pixel(1, 2))));
        Assert.False(survey.Fits([tiles[1]]));
    }

    [Fact]
    public void A_pattern_for_one_run_opens_it_in_a_folder_that_holds_others()
    {
        using var folder = new TempFolder();
        WriteLine(folder["in"], 1, run: "a (1)");
        WriteLine(folder["in"], 1, run: "a");
        using var reader = RunFiles.Open(folder["in"], TilePattern.Default.Only("a (1)"));
        Assert.Equal("a (1)", reader.Header.Name);
    }

    [Fact]
    public async Task Regions_are_stored_with_the_run_and_a_stale_or_bad_set_changes_nothing()
    {
        await using var service = await RunningService.StartAsync();
        WriteLine(service.Watched, 1);
        var run = await RouteAsync(service, spectra: 3);
        async Task<HttpStatusCode> Put(int revision, params Region?[] regions) =>
            (await service.Http.PutAsJsonAsync($"{run}/regions", new { revision, regions })).StatusCode;

        Assert.Equal(HttpStatusCode.OK, await Put(0, new Region("a, \"b\"", [[1, 1, 2]]), new Region("@ü", [[1, 3, 3]])));
        Assert.Equal(HttpStatusCode.Conflict, await Put(0));
        Region?[] bad =
            [null, new("", []), new("a\nb", []), new("a", [[1, 2]]), new("a", [[1, 1, 2], [1, 2, 3]]), new("a", [[1, 0, int.MaxValue]])];
        foreach (var region in bad)
        {
            Assert.Equal(HttpStatusCode.BadRequest, await Put(1, [region]));
        }

        const string Csv = "x,y,region\n1,1,\"a, \"\"b\"\"\"\n2,1,\"a, \"\"b\"\"\"\n3,1,\"'@ü\"\n";
        Assert.Equal(Csv, await service.Http.GetStringAsync($"{run}/regions.csv"));
        Assert.Equal(Csv, File.ReadAllText(Path.Combine(service.Data, "runs", Path.GetFileName(run), "regions.csv")));
    }

    [Fact]
    public async Task The_event_stream_names_a_new_run_and_ends_when_the_service_stops()
    {
        await using var service = await RunningService.StartAsync();
        using var events = new StreamReader(await service.Http.GetStreamAsync("/api/events"));
        WriteLine(service.Watched, 1);
        var run = await RouteAsync(service, spectra: 3);
        await service.StopAsync();
        Assert.Contains(
            $$"""data: {"kind":"run-opened","instrument":"flex","run":"{{Path.GetFileName(run)}}",""", await events.ReadToEndAsync());
    }

    /// <summary>Three pixels, with 10 x + y at m/z 500, 2 at 500.004 and 100 at 700.</summary>
    private static void WriteLine(string folder, int y, double gain = 1, string run = "a")
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{run}.tile{y}.imzML");
        File.Delete(Path.ChangeExtension(path, ".ibd"));
        TileFolder.WritePair(path, new RunHeader { Name = run }, Enumerable.Range(1, 3).Select(x =>
        {
            var spectrum = new Spectrum { Pixel = new Pixel(x, y) };
            spectrum.Reset(3);
            new[] { 500, 500.004, 700 }.CopyTo(spectrum.Mz);
            new[] { gain * ((10 * x) + y), 2, 100 }.CopyTo(spectrum.Intensity);
            return spectrum;
        }));
    }

    private static async Task<string> RouteAsync(RunningService service, int spectra) =>
        $"/api/runs/{(await service.RunWithAsync(spectra)).GetProperty("id")}";

    private static async Task<JsonElement> WholeAsync(RunningService service, string route)
    {
        JsonElement answer = default;
        await RunningService.Eventually(async () => (answer = await service.GetAsync(route)).GetProperty("progress").GetDouble() == 1);
        return answer;
    }

    private static async Task<List<double>> ImageAsync(RunningService service, string route) =>
        (await WholeAsync(service, route)).GetProperty("image") is { ValueKind: JsonValueKind.Object } image
            ? Numbers(image, "values") : [];

    private static List<double> Numbers(JsonElement parent, string name) =>
        [.. parent.GetProperty(name).Deserialize<double?[]>()!.Select(value => value ?? double.NaN)];
}
