using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;
using static MsiMonitor.Tests.Runs.Acquisition;

namespace MsiMonitor.Tests.Runs;

public sealed class LifecycleTests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_lone_pair_is_complete_at_once()
    {
        WriteWhole(_bench["qc.imzML"], lines: 3);

        _bench.Pass(afterEachStep: () => Assert.All(_bench.Runs, run => Assert.Equal(RunState.Complete, run.State)));

        Assert.Equal(("qc", 3 * Width), (_bench.Run.Name, _bench.Run.Spectra));
        Assert.Empty(_bench.Board.OpenRuns());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Tiles_numbered_from_0_or_1_make_one_run_that_its_done_file_ends(int first)
    {
        for (var line = 1; line <= 3; line++)
        {
            WriteTile(_bench.Watched, first + line - 1, line: line);
            _bench.Pass();
            Assert.Equal((RunState.Acquiring, line * Width), (_bench.Run.State, _bench.Run.Spectra));
        }

        File.Create(_bench["BRAIN.done"]).Dispose();
        _bench.Pass(2);

        Assert.Equal(RunState.Complete, _bench.Run.State);
        Assert.Empty(_bench.Alerts("unreadable"));
    }

    [Fact]
    public void A_done_file_that_comes_before_the_last_tiles_loses_none()
    {
        WriteTiles(_bench.Watched, 1, 2);
        _bench.Pass();
        File.Create(_bench["brain.done"]).Dispose();
        _bench.Pass();
        Assert.Equal(RunState.Acquiring, _bench.Run.State);

        WriteTile(_bench.Watched, 3);
        _bench.Pass(2);
        Assert.Equal((RunState.Complete, 3 * Width), (_bench.Run.State, _bench.Run.Spectra));

        WriteTile(_bench.Watched, 4);
        _bench.Pass(2);
        Assert.Equal((RunState.Complete, 4 * Width, 4.0 * Width), (_bench.Run.State, _bench.Run.Spectra, _bench.SpectraTotal));
    }

    [Fact]
    public void Silence_stalls_a_run_then_ends_it_and_a_late_tile_reopens_it()
    {
        WriteTiles(_bench.Watched, 1, 2);
        _bench.Pass(10);
        Assert.Equal(RunState.Acquiring, _bench.Run.State);

        _bench.Pass(1_000);
        Assert.Equal(RunState.Stalled, _bench.Run.State);

        _bench.Pass(1_000);
        Assert.Equal(RunState.Complete, _bench.Run.State);
        var stall = Assert.Single(_bench.Alerts("stalled"));

        WriteTile(_bench.Watched, 3);
        _bench.Pass();
        Assert.Equal((RunState.Acquiring, 3 * Width), (_bench.Run.State, _bench.Run.Spectra));
        Assert.Equal((stall.Id, false), _bench.Alerts("stalled").Select(alert => (alert.Id, alert.Withdrawn)).Single());
    }

    [Fact]
    public void An_old_run_without_a_done_file_ends_at_once_and_is_not_called_stalled()
    {
        WriteTiles(_bench.Watched, 1, 2);
        _bench.Time.Advance(TimeSpan.FromDays(3));

        _bench.Pass();

        Assert.Equal(RunState.Complete, _bench.Run.State);
        Assert.Empty(_bench.Alerts("stalled"));
    }

    [Fact]
    public void A_gap_that_is_filled_in_time_leaves_no_trace()
    {
        WriteTile(_bench.Watched, 1);
        WriteTile(_bench.Watched, 3);
        _bench.Pass(30);
        Assert.Equal(Width, _bench.Run.Spectra);

        WriteTile(_bench.Watched, 2);
        _bench.Pass();

        Assert.Equal(3 * Width, _bench.Run.Spectra);
        Assert.Empty(_bench.Alerts("unreadable"));
    }

    [Fact]
    public void A_gap_is_reported_and_filling_it_later_withdraws_that_alert_but_keeps_the_others()
    {
        WriteTiles(_bench.Watched, 1, 4);
        WriteTiles(_bench.Watched, 6, 20);
        WriteTile(_bench.Watched, 21, isLaserOff: true);
        _bench.Pass(61);
        Assert.Equal(20 * Width, _bench.Run.Spectra);
        Assert.Contains("tile 5 is missing", Assert.Single(_bench.Alerts("unreadable")).Symptom);
        var dropout = Assert.Single(_bench.Alerts("dropout"));

        WriteTile(_bench.Watched, 5);
        _bench.Pass();

        Assert.Equal((21 * Width, 21.0 * Width), (_bench.Run.Spectra, _bench.SpectraTotal));
        Assert.True(Assert.Single(_bench.Alerts("unreadable")) is { Withdrawn: true, ResolvedAt: not null });
        var same = Assert.Single(_bench.Alerts("dropout"));
        Assert.Equal((dropout.Id, dropout.RaisedAt, dropout.FirstSpectrum + Width), (same.Id, same.RaisedAt, same.FirstSpectrum));
    }

    [Fact]
    public void A_replaced_tile_is_judged_again_and_counted_once()
    {
        WriteTiles(_bench.Watched, 1, 20);
        WriteTile(_bench.Watched, 21, isLaserOff: true);
        _bench.Pass();
        Assert.Equal(Verdict.Fail, _bench.Run.Verdict);

        WriteTile(_bench.Watched, 21);
        _bench.Pass(afterEachStep: () => Assert.Equal(21 * Width, _bench.Run.Spectra));

        Assert.True(Assert.Single(_bench.Alerts("dropout")).Withdrawn);
        Assert.Equal((Verdict.Pass, 21.0 * Width), (_bench.Run.Verdict, _bench.SpectraTotal));
    }

    [Fact]
    public void A_smaller_replacement_corrects_the_run_but_never_lowers_the_counter()
    {
        WriteWhole(_bench["qc.imzML"], lines: 3);
        _bench.Pass();
        WriteWhole(_bench["qc.imzML"], lines: 2);
        _bench.Pass();
        _bench.Restart();

        Assert.Equal((2 * Width, 3.0 * Width), (_bench.Run.Spectra, _bench.SpectraTotal));
    }

    [Theory]
    [InlineData(".imzML")]
    [InlineData(".ibd")]
    public void A_half_written_file_waits_is_reported_once_and_is_taken_up_when_it_changes(string half)
    {
        var path = Path.ChangeExtension(WriteWhole(_bench["qc.imzML"], lines: 2), half);
        var whole = File.ReadAllBytes(path);
        File.WriteAllBytes(path, whole[..(whole.Length / 2)]);
        _bench.Pass(200);
        Assert.Empty(_bench.Runs);

        _bench.Pass(200);
        _bench.Restart();
        _bench.Pass(1_000);
        Assert.Contains("qc.imzML", Assert.Single(_bench.Alerts("unreadable")).Symptom);

        File.WriteAllBytes(path, whole);
        _bench.Pass();
        Assert.Equal((RunState.Complete, 2 * Width), (_bench.Run.State, _bench.Run.Spectra));
        Assert.True(Assert.Single(_bench.Alerts("unreadable")).Withdrawn);
    }

    [Fact]
    public void A_growing_ibd_beside_an_empty_imzml_is_waited_for_however_long()
    {
        WriteTile(_bench.Watched, 1);
        File.Create(_bench["brain.tile2.imzML"]).Dispose();
        for (var minute = 0; minute < 120; minute += 2)
        {
            File.AppendAllText(_bench["brain.tile2.ibd"], "more");
            _bench.Pass(120);
        }

        Assert.Equal(RunState.Acquiring, _bench.Run.State);
        Assert.Empty(_bench.Store.Alerts(new AlertFilter()));
    }

    [Fact]
    public void A_half_written_tile_holds_up_later_ones_no_longer_than_a_gap()
    {
        WriteTiles(_bench.Watched, 1, 3);
        File.WriteAllText(_bench["brain.tile2.imzML"], "<mzML>");

        _bench.Pass(61);

        Assert.Equal(2 * Width, _bench.Run.Spectra);
        Assert.Contains("brain.tile2.imzML", Assert.Single(_bench.Alerts("unreadable")).Symptom);
    }

    [Fact]
    public void A_first_tile_that_is_no_imzml_is_reported_at_once_and_the_next_gives_the_header()
    {
        WriteTile(_bench.Watched, 1);
        File.WriteAllText(_bench["brain.tile1.imzML"], "<mzML></mzML>");
        _bench.Pass();
        var reported = Assert.Single(_bench.Alerts("unreadable"));

        WriteTile(_bench.Watched, 2);
        _bench.Pass();

        Assert.Equal((Width, Spectra.Polarity.Positive), (_bench.Run.Spectra, _bench.Run.Polarity));
        Assert.Equal(reported.Id, Assert.Single(_bench.Alerts("unreadable")).Id);
    }

    [Fact]
    public void An_unusable_file_gets_one_sentence_and_its_neighbour_is_checked()
    {
        File.WriteAllText(WriteWhole(_bench["broken.imzML"], lines: 1), "<mzML></mzML>");
        WriteWhole(_bench["sound.imzML"], lines: 2);

        _bench.Pass(1_000);

        Assert.Equal([("broken", 0L), ("sound", 2 * Width)], _bench.Runs.Select(run => (run.Name, run.Spectra)).Order());
        Assert.NotEqual(Verdict.Pass, _bench.Runs.Single(run => run.Name == "broken").Verdict);
        var broken = _bench.Store.Load(_bench.Runs.Single(run => run.Name == "broken").Id)!;
        var sentence = Assert.Single(broken.Tiles).Problem;
        Assert.Matches(@"\Abroken\.imzML: [^.\n]+\.\z", sentence);
        Assert.StartsWith(sentence, Assert.Single(broken.Alerts).Symptom);
    }

    [Fact]
    public void Runs_are_told_apart_by_subfolder_and_kind_and_litter_is_ignored()
    {
        WriteTile(_bench["monday"], 1);
        WriteTile(_bench["tuesday/late"], 1);
        WriteWhole(_bench["monday/brain.imzML"], lines: 1);
        WriteWhole(_bench[".snapshot/brain.imzML"], lines: 1);
        Array.ForEach(["._brain.imzML", "table.ibd", "other.done", "notes.txt"], name => File.WriteAllText(_bench[name], "x"));

        _bench.Pass(400);

        Assert.Equal(
            [("monday", false), ("monday", true), ("tuesday/late", true)],
            _bench.Runs.Select(run => (run.Folder, run.Tiled)).Order());
    }

    [Fact]
    public void A_live_tile_goes_ahead_of_a_backlog_and_of_a_large_file_under_way()
    {
        WriteTiles(_bench.Watched, 1, 20);
        _bench.Pass();
        WriteWhole(_bench["large.imzML"], lines: 34);
        Enumerable.Range(0, 5).ToList().ForEach(number => WriteWhole(_bench[$"small{number}.imzML"], lines: 1));
        _bench.Scan();
        _bench.Step();

        _bench.Time.Advance(TimeSpan.FromSeconds(1));
        WriteTile(_bench.Watched, 21, isLaserOff: true);
        _bench.Scan();
        _bench.Step();
        _bench.Step();

        Assert.Single(_bench.Alerts("dropout"));
        Assert.Equal(21 * Width, _bench.SpectraTotal);
    }

    [Fact]
    public void A_store_that_fails_holds_the_run_up_and_loses_nothing()
    {
        WriteTile(_bench.Watched, 1);
        _bench.Pass();
        var obstacle = Directory.CreateDirectory(Path.Combine(_bench.Data, "runs", _bench.Run.Id, "run.json.tmp"));
        WriteTile(_bench.Watched, 2);
        _bench.Pass(10);
        Assert.Equal((Width, true), (_bench.SpectraTotal, _bench.Board.StoreProblem is not null));

        obstacle.Delete();
        _bench.Pass(10);

        Assert.Equal((2 * Width, 2.0 * Width, null), (_bench.Run.Spectra, _bench.SpectraTotal, _bench.Board.StoreProblem));
    }
}
