namespace MsiMonitor.Simulation.Tiles;

/// <summary>Where one run's tiles go.</summary>
internal interface ITileDestination
{
    Task SendAsync(Tile tile, CancellationToken cancellation);

    /// <summary>Says that no tile will follow.</summary>
    Task EndAsync(CancellationToken cancellation);
}
