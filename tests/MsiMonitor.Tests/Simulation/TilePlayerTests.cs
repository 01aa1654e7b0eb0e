using Microsoft.Extensions.Time.Testing;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Simulation.Tissue;

namespace MsiMonitor.Tests.Simulation;

public class TilePlayerTests
{
    private static readonly Scenario FourLinesOfTen = new() { Width = 10, Height = 4 };

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void By_default_a_tile_is_a_raster_line(bool vertical, bool meanders)
    {
        var run = new Scenario { Width = 60, Height = 30, Outline = Outline.SectionsSideBySide, Raster = new(vertical, meanders) }.Open();

        Assert.Equal(run.Sites.CountBy(site => site.Line).Select(line => line.Value), Tile.Cut(run).Select(tile => tile.Spectra.Count));
    }

    [Fact]
    public void Tiles_of_a_given_size_hold_the_whole_run_in_order()
    {
        var tiles = Tile.Cut(FourLinesOfTen.Open(), pixels: 17).ToList();

        Assert.Equal([(1, 17), (2, 17), (3, 6)], tiles.Select(tile => (tile.Number, tile.Spectra.Count)));
        Assert.Equal(RecordedRun.Of(FourLinesOfTen.Open()).Spectra, tiles.SelectMany(tile => tile.Spectra), RecordedRun.AreEqual);
    }

    [Theory]
    [InlineData(null, null, new[] { 2.0, 4, 6, 8 }, true)]
    [InlineData(15, 35, new[] { 2.0, 7, 7, 8 }, true)]
    [InlineData(20, null, new[] { 2.0, 4 }, false)]
    public async Task A_tile_leaves_when_its_last_pixel_is_due_unless_the_run_stalls(int? stallAt, int? until, double[] seconds, bool ends)
    {
        var clock = new LeapingClock();
        var destination = new Recorder(clock);
        var player = new TilePlayer(clock) { PixelsPerSecond = 5, Stall = stallAt is { } first ? (first, until) : null };

        var played = await player.PlayAsync(FourLinesOfTen.Open(), destination, CancellationToken.None);

        Assert.Equal(seconds, destination.Seconds);
        Assert.Equal(ends, destination.HasEnded);
        Assert.Equal(new Played(seconds.Length, 10 * seconds.Length, ends), played);
    }

    [Fact]
    public async Task Cancelling_ends_the_wait_and_leaves_the_run_unfinished()
    {
        var clock = new FakeTimeProvider();
        var destination = new Recorder(clock);
        using var cancellation = new CancellationTokenSource();
        var playing = new TilePlayer(clock) { PixelsPerSecond = 1e-9 }.PlayAsync(FourLinesOfTen.Open(), destination, cancellation.Token);

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => playing);
        Assert.Empty(destination.Seconds);
        Assert.False(destination.HasEnded);
    }

    /// <summary>Leaps to the end of each wait as it begins.</summary>
    private sealed class LeapingClock : FakeTimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            Advance(dueTime);
            return timer;
        }
    }

    private sealed class Recorder(FakeTimeProvider clock) : ITileDestination
    {
        public List<double> Seconds { get; } = [];

        public bool HasEnded { get; private set; }

        public Task SendAsync(Tile tile, CancellationToken cancellation)
        {
            Seconds.Add((clock.GetUtcNow() - clock.Start).TotalSeconds);
            return Task.CompletedTask;
        }

        public Task EndAsync(CancellationToken cancellation)
        {
            HasEnded = true;
            return Task.CompletedTask;
        }
    }
}
