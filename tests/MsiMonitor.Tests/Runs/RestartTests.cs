using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;
using static MsiMonitor.Tests.Runs.Acquisition;

namespace MsiMonitor.Tests.Runs;

public sealed class RestartTests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(21)]
    public void An_alert_keeps_its_id_and_time_and_counts_never_fall_whatever_tiles_were_deleted(int deleted)
    {
        WriteTiles(_bench.Watched, 1, 20);
        WriteTile(_bench.Watched, 21, isLaserOff: true);
        _bench.Pass();
        var before = Assert.Single(_bench.Alerts("dropout"));

        _bench.Restart(() => _bench.DeleteTiles(1, deleted));
        _bench.Pass(5, () => Assert.Equal((21 * Width, 21.0 * Width), (_bench.Run.Spectra, _bench.SpectraTotal)));
        WriteTile(_bench.Watched, 22, isLaserOff: true);
        _bench.Pass();

        Assert.Equal((22 * Width, 22.0 * Width, Verdict.Fail), (_bench.Run.Spectra, _bench.SpectraTotal, _bench.Run.Verdict));
        var after = Assert.Single(_bench.Alerts("dropout"));
        Assert.Equal(
            (before.Id, before.RaisedAt, before.FirstSpectrum, null), (after.Id, after.RaisedAt, after.FirstSpectrum, after.ResolvedAt));
        Assert.Empty(_bench.Alerts("unreadable"));
        Assert.Equal(22 * Width, _bench.Board.TicOf(_bench.Run.Id)!.Image.Values.Count(double.IsFinite));
    }

    [Fact]
    public void A_stall_outlives_a_restart_once_and_a_second_stall_is_a_second_alert()
    {
        WriteTiles(_bench.Watched, 1, 2);
        _bench.Pass(400);
        var stall = Assert.Single(_bench.Alerts("stalled"));

        _bench.Restart();
        _bench.Pass(400, () => Assert.Equal(RunState.Stalled, _bench.Run.State));
        Assert.Equal((stall.Id, stall.RaisedAt), _bench.Alerts("stalled").Select(alert => (alert.Id, alert.RaisedAt)).Single());

        _bench.Restart(() => File.SetLastWriteTimeUtc(WriteTile(_bench.Watched, 3), _bench.Time.GetUtcNow().UtcDateTime));
        _bench.Pass();
        Assert.Equal(RunState.Acquiring, _bench.Run.State);

        _bench.Pass(400);
        Assert.Equal([false, true], _bench.Alerts("stalled").Select(alert => alert.ResolvedAt is not null));
    }

    [Fact]
    public void A_reported_gap_is_not_waited_for_or_reported_again()
    {
        WriteTiles(_bench.Watched, 3, 4);
        _bench.Pass(61);
        var gap = Assert.Single(_bench.Alerts("unreadable"));

        _bench.Restart(() => WriteTile(_bench.Watched, 5));
        _bench.Pass();

        Assert.Contains("tiles 1 to 2 are missing", gap.Symptom);
        Assert.Equal(3 * Width, _bench.Run.Spectra);
        Assert.Equal((gap.Id, false), _bench.Alerts("unreadable").Select(alert => (alert.Id, alert.Withdrawn)).Single());
    }

    [Fact]
    public void Runs_that_arrived_during_downtime_are_caught_up_after_the_one_that_is_live()
    {
        _bench.Restart(() =>
        {
            WriteWhole(_bench["friday/qc.imzML"], lines: 1);
            WriteTiles(_bench["saturday"], 1, 2, "kidney");
            _bench.Time.Advance(TimeSpan.FromDays(2));
            WriteTiles(_bench.Watched, 1, 4);
            File.SetLastWriteTimeUtc(_bench["brain.tile4.imzML"], _bench.Time.GetUtcNow().UtcDateTime);
        });
        var shown = new List<string>();

        _bench.Pass(afterEachStep: () => shown.AddRange([.. _bench.Runs.Select(run => run.Name).Except(shown)]));

        Assert.Equal("brain", shown[0]);
        Assert.Equal(
            [("brain", RunState.Acquiring), ("kidney", RunState.Complete), ("qc", RunState.Complete)],
            _bench.Runs.Select(run => (run.Name, run.State)).Order());
        Assert.Equal(7.0 * Width, _bench.SpectraTotal);
    }

    [Fact]
    public void A_finished_run_is_not_read_again()
    {
        var path = WriteWhole(_bench["qc.imzML"], lines: 2);
        _bench.Pass();
        var before = _bench.Run;

        // Spoiled in a way that only reading could show.
        var writtenAt = File.GetLastWriteTimeUtc(path);
        File.WriteAllBytes(path, new byte[new FileInfo(path).Length]);
        File.SetLastWriteTimeUtc(path, writtenAt);
        _bench.Restart();
        _bench.Pass(1_000);

        Assert.Equal((before.UpdatedAt, 2.0 * Width), (_bench.Run.UpdatedAt, _bench.SpectraTotal));
    }

    [Fact]
    public void An_open_run_whose_tiles_are_all_gone_still_ends()
    {
        WriteTiles(_bench.Watched, 1, 2);
        _bench.Pass();

        _bench.Restart(() => _bench.DeleteTiles(1, 2));
        _bench.Pass(2_000);

        Assert.Equal((RunState.Complete, 2 * Width, "DHB"), (_bench.Run.State, _bench.Run.Spectra, _bench.Run.Matrix));
    }

    [Fact]
    public void Tiles_that_were_out_of_reach_at_the_restart_are_read_when_they_return()
    {
        WriteTiles(_bench.Watched, 1, 2);
        _bench.Pass();
        _bench.Restart(() => Directory.Move(_bench.Watched, _bench.Watched + "-away"));
        Directory.CreateDirectory(_bench.Watched);
        _bench.Pass();
        Assert.Contains(_bench.Store.Load(_bench.Run.Id)!.Notes, note => note.Contains("could not be read again"));

        Directory.Delete(_bench.Watched);
        Directory.Move(_bench.Watched + "-away", _bench.Watched);
        _bench.Pass();

        Assert.DoesNotContain(_bench.Store.Load(_bench.Run.Id)!.Notes, note => note.Contains("could not be read again"));
        Assert.Equal(2.0 * Width, _bench.SpectraTotal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Tiles_in_any_order_with_kills_at_any_step_end_as_an_undisturbed_run_does(int seed)
    {
        var random = new Random(seed);
        var order = Enumerable.Range(1, 24).OrderBy(number => number + (6 * random.NextDouble())).ToArray();
        long shown = 0;
        foreach (var number in order)
        {
            WriteTile(_bench.Watched, number, isLaserOff: number > 21);
            _bench.Scan();
            for (var steps = random.Next(30); steps > 0; steps--)
            {
                _bench.Time.Advance(TimeSpan.FromSeconds(random.Next(20) == 0 ? 61 : 0.1));
                _bench.Step();
                Assert.InRange(_bench.SpectraTotal, shown, 24 * Width);
                shown = (long)_bench.SpectraTotal;
            }

            if (random.Next(4) == 0)
            {
                _bench.Restart();
            }
        }

        File.Create(_bench["brain.done"]).Dispose();
        _bench.Pass(2);

        Assert.Equal((RunState.Complete, 24 * Width, 24.0 * Width), (_bench.Run.State, _bench.Run.Spectra, _bench.SpectraTotal));
        Assert.Single(_bench.Alerts("dropout"));
        Assert.All(_bench.Alerts("unreadable"), alert => Assert.True(alert.Withdrawn));
    }
}
