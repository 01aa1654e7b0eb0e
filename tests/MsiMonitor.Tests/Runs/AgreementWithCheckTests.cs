using MsiMonitor.Checks.Findings;
using MsiMonitor.Service;
using MsiMonitor.Service.Store;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Tests.Support;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace MsiMonitor.Tests.Runs;

public sealed class AgreementWithCheckTests : IDisposable
{
    private readonly RunBench _bench = new();
    private readonly TempFolder _elsewhere = new();

    public void Dispose()
    {
        _bench.Dispose();
        _elsewhere.Dispose();
    }

    [Theory]
    [InlineData("dropout", "Orbitrap", 1)]
    [InlineData("signal-step", "QTof", 2)]
    [InlineData("alternating-stripes", "Orbitrap", 3)]
    [InlineData("mass-drift", "QTof", 4)]
    [InlineData("unreadable", "Orbitrap", 5)]
    [InlineData("dropout", "LinearTof", 6)]
    public async Task Tiles_cut_anywhere_with_a_restart_give_what_check_finds_in_the_whole_file(string fault, string instrument, int seed)
    {
        // Profile spectra are long, so that run is smaller.
        var kind = Enum.Parse<InstrumentKind>(instrument);
        var side = kind == InstrumentKind.LinearTof ? 24 : 44;
        var scenario = new Scenario { Width = side, Height = side, Seed = seed, Instrument = kind };
        using var run = new FaultPlan(FaultKind.Find(fault)!) { Seed = seed }.Open(scenario.Open);
        var spectra = Tile.Cut(run).SelectMany(line => line.Spectra).ToArray();
        TileFolder.WritePair(_elsewhere["brain.imzML"], run.Header, spectra);
        var checkedWhole = await CommandResult.RunAsync("check", _elsewhere["brain.imzML"], "--json");
        var whole = JsonSerializer.Deserialize<RunAssessment>(checkedWhole.Output, JsonConventions.Options)!;

        // The first tile is a single pixel, which tells its reader least about the run.
        var random = new Random(seed);
        int[] cuts = [.. Enumerable.Range(0, 12).Select(_ => random.Next(spectra.Length)).Union([0, 1, spectra.Length]).Order()];
        for (var number = 1; number < cuts.Length; number++)
        {
            TileFolder.WritePair(_bench[$"brain.tile{number}.imzML"], run.Header, spectra[cuts[number - 1]..cuts[number]]);
            _bench.Pass();
            if (number == 2 * seed)
            {
                _bench.Restart();
            }
        }

        File.Create(_bench["brain.done"]).Dispose();
        _bench.Pass(2);

        var live = _bench.Store.Load(_bench.Run.Id)!;
        Assert.NotEmpty(whole.Alerts);
        Assert.Equal(
            (RunState.Complete, whole.Verdict, whole.Spectra, whole.UnreadableSpectra),
            (live.Run.State, live.Run.Verdict, live.Run.Spectra, live.Run.UnreadableSpectra));
        Assert.Equal(
            whole.Alerts.Select(alert => (alert.Key, alert.Symptom, (long)alert.FirstSpectrum, alert.State == AlertState.Firing)),
            live.Alerts.Select(alert => (alert.Key, alert.Symptom, alert.FirstSpectrum, alert.ResolvedAt is null)));
        Assert.Equal(
            whole.Checks.Where(check => check.Check != "stalled").Select(check => (check.Check, check.State, check.Value)),
            live.Checks.Where(check => check.Check != "stalled").Select(check => (check.Check, check.State, check.Value)));
        Assert.Equal(whole.Ions.Select(ion => (ion.Mz, ion.MoranI)), live.Ions.Select(ion => (ion.Mz, ion.MoranI)));
    }
}
