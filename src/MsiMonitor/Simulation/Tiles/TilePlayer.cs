using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tiles;

/// <summary>What a player has delivered so far.</summary>
internal readonly record struct Played(int Tiles, int Spectra, bool IsComplete = false);

/// <summary>Delivers a run tile by tile, each when an instrument would have finished its last pixel.</summary>
internal sealed class TilePlayer(TimeProvider time)
{
    // Task.Delay refuses more than 49 days.
    private const double LongestDelaySeconds = 86_400;

    /// <summary>Above 0. Infinity plays as fast as the destination takes it.</summary>
    public double PixelsPerSecond { get; init; } = double.PositiveInfinity;

    /// <summary>The spectra in a tile, or null for a raster line each.</summary>
    public int? TilePixels { get; init; }

    /// <summary>
    /// Tiles that reach spectrum First are held back until spectrum End is due. Without an End the player stops there,
    /// and the run is left unfinished.
    /// </summary>
    public (int First, int? End)? Stall { get; init; }

    /// <summary>Told after each tile.</summary>
    public Action<Played>? OnProgress { get; init; }

    /// <summary>When cancelled, the tiles delivered so far are whole and the run is left unfinished.</summary>
    public async Task<Played> PlayAsync(SpectrumReader run, ITileDestination destination, CancellationToken cancellation)
    {
        var start = time.GetTimestamp();
        var played = default(Played);
        foreach (var tile in Tile.Cut(run, TilePixels))
        {
            var acquired = played.Spectra + tile.Spectra.Count;
            var isHeld = acquired > Stall?.First;
            if (isHeld && Stall?.End is null)
            {
                return played;
            }

            // Each tile is timed from the start, so that time spent on reading and writing does not add up.
            var dueSeconds = Math.Max(acquired, isHeld ? Stall?.End ?? 0 : 0) / PixelsPerSecond;
            while (dueSeconds - time.GetElapsedTime(start).TotalSeconds is > 0.001 and var wait)
            {
                await Task.Delay(TimeSpan.FromSeconds(Math.Min(wait, LongestDelaySeconds)), time, cancellation);
            }

            cancellation.ThrowIfCancellationRequested();
            await destination.SendAsync(tile, cancellation);
            played = new Played(tile.Number, acquired);
            OnProgress?.Invoke(played);
        }

        await destination.EndAsync(cancellation);
        return played with { IsComplete = true };
    }
}
