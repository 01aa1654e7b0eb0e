namespace MsiMonitor.Service.Store;

internal enum TileState
{
    /// <summary>Ready, but not yet read to its end.</summary>
    Admitted,
    Read,

    /// <summary>Given up on until its files change.</summary>
    Unusable,
}

/// <summary>What one tile contributed to its run. It stays when the tile's files are deleted.</summary>
internal sealed record TileRecord
{
    public required long Number { get; init; }

    public required string Name { get; init; }

    /// <summary>The feed's <see cref="Intake.Tile.Version"/> when the tile was admitted.</summary>
    public required string Version { get; init; }

    public required TileState State { get; init; }

    public int Spectra { get; init; }

    public int UnreadableSpectra { get; init; }

    /// <summary>Why the tile, or the rest of it, could not be used.</summary>
    public string? Problem { get; init; }
}
