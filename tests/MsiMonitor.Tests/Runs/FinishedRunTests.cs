using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Spectra;
using static MsiMonitor.Tests.Runs.Acquisition;

namespace MsiMonitor.Tests.Runs;

public sealed class FinishedRunTests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(false, 21)]
    public void An_alert_changes_only_its_advice_when_its_run_ends_or_is_given_up_on(bool isDeclared, int deleted)
    {
        var live = StopLaser();
        _bench.Restart(() => _bench.DeleteTiles(2, deleted + 1));
        if (isDeclared)
        {
            File.Create(_bench["brain.done"]).Dispose();
        }

        _bench.Pass(isDeclared ? 5 : _bench.Settings.Intake.IdleSeconds);

        var ended = Assert.Single(_bench.Alerts("dropout"));
        Assert.Equal(RunState.Complete, _bench.Run.State);
        Assert.Contains("pause the run", live.Action);
        Assert.DoesNotContain("pause", ended.Action);
        Assert.Equal((live.Id, live.Key, live.RaisedAt, live.ResolvedAt), (ended.Id, ended.Key, ended.RaisedAt, ended.ResolvedAt));
    }

    [Fact]
    public void A_run_that_arrives_whole_is_not_told_to_pause_while_it_is_still_being_read()
    {
        using var run = RunFiles.Open(WriteWhole(Path.Combine(_bench.Data, "whole.imzML"), Lines));
        var spectra = Tile.Cut(run).SelectMany(line => line.Spectra).Select(one => one.Pixel.Y > 20 ? new() { Pixel = one.Pixel } : one);
        var more = Enumerable.Range(0, 80 * Width).Select(i => new Spectrum { Pixel = new(1 + (i % Width), 1 + Lines + (i / Width)) });
        TileFolder.WritePair(_bench["qc.imzML"], run.Header, [.. spectra, .. more]);
        var whileOpen = new List<string>();

        _bench.Pass(afterEachStep: () =>
        {
            _bench.Time.Advance(TimeSpan.FromSeconds(1));
            whileOpen.AddRange(_bench.Board.OpenRuns().SelectMany(record => record.Alerts).Select(alert => alert.Action));
        });

        Assert.NotEmpty(whileOpen);
        Assert.DoesNotContain(whileOpen, action => action.Contains("pause"));
    }

    [Fact]
    public void Alerts_that_other_software_stored_for_an_open_run_are_continued_or_withdrawn()
    {
        var live = StopLaser();
        var record = _bench.Store.Load(_bench.Run.Id)!;
        var over = live with { LastTile = 21, ResolvedAt = live.RaisedAt };
        AlertRecord[] stored =
        [
            over with { Id = "false", Key = "dropout-12", FirstTile = 1, LastTile = 1 },
            over with { Id = "flap", Key = "dropout-1201" },
            live with { Id = "known", Key = "dropout-1202" },
        ];
        _bench.Store.Save(record with { Run = record.Run with { UsableShare = null }, Alerts = stored }, tic: null);

        _bench.Restart();
        _bench.Pass(1);

        Assert.Equal(
            [("false", true, false), ("flap", true, false), ("known", false, true)],
            _bench.Store.Load(_bench.Run.Id)!.Alerts.Select(alert => (alert.Id, alert.Withdrawn, alert.ResolvedAt is null)));
        Assert.Equal((Verdict.Fail, record.Run.UsableShare), (_bench.Run.Verdict, _bench.Run.UsableShare));
    }

    private AlertRecord StopLaser()
    {
        WriteTiles(_bench.Watched, 1, 20);
        WriteTile(_bench.Watched, 21, isLaserOff: true);
        _bench.Pass();
        return Assert.Single(_bench.Alerts("dropout"));
    }
}
