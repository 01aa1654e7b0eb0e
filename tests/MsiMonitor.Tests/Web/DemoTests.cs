using System.Net.Http.Json;
using System.Text.Json;
using System.Threading.Channels;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Commands;
using MsiMonitor.Demo;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Web;

[Collection(nameof(Alone))]
public class DemoTests
{
    [Fact]
    public async Task The_demo_prints_its_address_marks_its_runs_as_simulated_finds_its_dirty_source_and_cleans_up()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var output = new LineWriter();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var demo = Cli.RunAsync(["demo", "--urls", "http://127.0.0.1:0"], output, TextWriter.Null, stop.Token);
        http.BaseAddress = new Uri((await output.Lines.Reader.ReadAsync(stop.Token)).Split(' ')[^1]);

        JsonElement[] runs = [];
        await RunningService.Eventually(
            async () => (runs = (await http.GetFromJsonAsync<JsonElement[]>("/api/runs"))!).Length >= DemoHistory.Days + 2);
        await RunningService.Eventually(async () => (await http.GetStringAsync("/api/alerts")).Contains("-trend-medianTic"));
        await RunningService.Eventually(async () => (await http.GetStringAsync("/api/reports")).Contains("report.html"));
        var watched = (await http.GetFromJsonAsync<JsonElement>("/api/status")).GetProperty("feeds")[0].GetProperty("source").GetString()!;
        Assert.NotEmpty(Directory.GetFiles(watched, "*.imzML"));
        await stop.CancelAsync();

        Assert.Equal(0, await demo);
        Assert.All(runs, run => Assert.True(run.GetProperty("simulated").GetBoolean()));
        Assert.False(Directory.Exists(Path.GetDirectoryName(watched)));
    }

    [Fact]
    public void Of_the_first_two_runs_one_passes_and_the_other_shows_its_fault_within_half_a_minute()
    {
        var (healthy, faulty) = (DemoInstrument.All[0], DemoInstrument.All[1]);

        Assert.Empty(AlertsOfFirstRun(healthy));
        var alert = Assert.Single(AlertsOfFirstRun(faulty));
        Assert.Equal(faulty.Faults[0].Check, alert.Check);
        Assert.InRange(alert.RaisedAtSpectrum / DemoInstrument.PixelsPerSecond, 0, 25);
    }

    private static IReadOnlyList<Alert> AlertsOfFirstRun(DemoInstrument instrument)
    {
        using var run = instrument.Open(0);
        var engine = new RunEngine(run.Header, new CheckOptions());
        for (var spectrum = new Spectrum(); run.Read(spectrum);)
        {
            engine.Add(spectrum);
        }

        engine.Complete();
        return engine.Assess().Alerts;
    }

    private sealed class LineWriter : StringWriter
    {
        public Channel<string> Lines { get; } = Channel.CreateUnbounded<string>();

        public override Task WriteLineAsync(string? value) => Lines.Writer.WriteAsync(value ?? "").AsTask();
    }
}
