using System.Security.Cryptography;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;
using MsiMonitor.Simulation;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Bruker;

public sealed class GrowingFolderTests : IDisposable
{
    private readonly RunBench _bench = new();

    private string Run => _bench["brain.d"];

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task A_run_grown_frame_by_frame_alerts_before_its_end_and_is_left_as_its_writer_left_it()
    {
        const int side = 30, laserOff = 20 * side;
        using var writer = new BrukerWriter(Run, pragmas: "PRAGMA wal_autocheckpoint = 100");
        using var section = new Scenario { Width = side, Height = side }.Open();
        var spectrum = new Spectrum();
        (int Frames, string Id)? alerted = null;
        while (section.Read(spectrum))
        {
            var peaks = writer.Frames < laserOff ? spectrum.Count : 0;
            writer.AddLines(spectrum.Pixel.X, spectrum.Pixel.Y, spectrum.Mz[..peaks].ToArray(), spectrum.Intensity[..peaks].ToArray());
            var written = writer.Frames % 50 == 0 ? State() : null;
            if (writer.Frames is 300 or 700)
            {
                _bench.Restart();
            }

            // The clock moves for some frames only, since each publication is a write to disk.
            if (writer.Frames % 10 == 0)
            {
                _bench.Pass();
                Assert.Equal((writer.Frames, RunState.Acquiring), (_bench.Run.Spectra, _bench.Run.State));
                alerted ??= _bench.Alerts("dropout") is [var first] ? (writer.Frames, first.Id) : null;
            }
            else
            {
                _bench.Scan();
                _bench.Step();
            }

            Assert.Equal(written, written is null ? null : State());
        }

        Assert.InRange(alerted!.Value.Frames, laserOff + 1, laserOff + (2 * side));
        writer.Finish();
        var finished = State();
        _bench.Pass(2);

        Assert.Equal((RunState.Complete, 900, 4, 900), (_bench.Run.State, _bench.Run.Spectra, _bench.Run.Tiles, _bench.SpectraTotal));
        Assert.Equal(alerted.Value.Id, Assert.Single(_bench.Alerts("dropout")).Id);
        var record = _bench.Store.Load(_bench.Run.Id)!;
        var whole = (await CommandResult.RunAsync("check", Run, "--json")).Json.GetProperty("alerts").EnumerateArray();
        Assert.Equal(whole.Select(alert => alert.GetProperty("symptom").GetString()), record.Alerts.Select(alert => alert.Symptom));
        Assert.Equal((70, 449), (record.Telemetry!["laserPowerPercent"], record.Telemetry["foreVacuumMbar"]));
        Assert.Equal(20, record.Telemetry["pixelsPerSecond"], 1e-9);
        Assert.Equal(finished, State());
    }

    [Fact]
    public void Growth_is_read_on_from_where_it_was_and_frames_wait_for_their_data()
    {
        using var writer = new BrukerWriter(Run);
        _bench.Pass();
        Add(writer, 10);
        writer.IsBuffering = true;
        Add(writer, 300);
        _bench.Pass();
        Assert.Equal(10, _bench.Run.Spectra);

        // Reading the first frames again would now find them without a position.
        writer.Execute("UPDATE MaldiFrameInfo SET XIndexPos = NULL WHERE Frame <= 10");
        writer.Flush();
        _bench.Pass();

        Assert.Equal((310, 0), (_bench.Run.Spectra, _bench.Run.UnreadableSpectra));
    }

    [Fact]
    public void Listed_tiles_never_change_and_are_the_same_to_a_later_observer()
    {
        using var writer = new BrukerWriter(Run);
        var (layout, seen) = (Layout(), new HashSet<(long, string)>());
        for (var round = 0; round < 6; round++)
        {
            Add(writer, 100);
            seen.UnionWith(Tiles(layout));
        }

        Assert.Equal(2, seen.Count);
        writer.Finish();
        seen.UnionWith(Tiles(layout));

        Assert.Equal(3, seen.Count);
        Assert.Equal(seen.Order(), Tiles(Layout()));

        FolderLayout Layout() => new("flex", _bench.Watched, TilePattern.Default);

        static IEnumerable<(long, string)> Tiles(FolderLayout layout) =>
            layout.List("brain.d", null, null).Single().Listing.Tiles.Select(tile => (tile.Number, tile.Version));
    }

    [Theory]
    [InlineData("")]
    [InlineData("_bin")]
    public void A_finished_run_that_is_half_copied_is_waited_for(string suffix)
    {
        using var writer = new BrukerWriter(Run);
        Add(writer, 300);
        writer.Finish();
        var whole = File.ReadAllBytes(writer.IndexPath + suffix);
        File.WriteAllBytes(writer.IndexPath + suffix, whole[..^500]);
        _bench.Pass(5);
        Assert.DoesNotContain(_bench.Runs, run => run.State == RunState.Complete);

        File.WriteAllBytes(writer.IndexPath + suffix, whole);
        _bench.Pass(5);
        _bench.Pass(5);

        Assert.Equal((RunState.Complete, 300), (_bench.Run.State, _bench.Run.Spectra));
        Assert.Empty(_bench.Alerts("unreadable"));
    }

    [Fact]
    public void A_refused_variant_is_reported_at_once()
    {
        using var writer = new BrukerWriter(Run);
        Add(writer, 3);
        writer.Execute("UPDATE MzCalibration SET ModelType = 7");
        _bench.Pass(2);

        Assert.Contains("model 7", Assert.Single(_bench.Alerts("unreadable")).Symptom);
    }

    private static void Add(BrukerWriter writer, int frames) =>
        Enumerable.Range(writer.Frames, frames).ToList().ForEach(at => writer.AddLines(at % 20, at / 20, [400, 900], [5, 7]));

    private string State() => Directory.GetLastWriteTimeUtc(Run).Ticks + string.Concat(Directory.GetFiles(Run).Order().Select(path =>
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return $"{path} {File.GetLastWriteTimeUtc(path).Ticks} {Convert.ToHexString(SHA256.HashData(file))}";
    }));
}
