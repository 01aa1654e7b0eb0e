namespace MsiMonitor.Service.Runs;

/// <summary>
/// Translates the engine's spectrum indices, which leave out tiles that could not be read again, into the run's own terms.
/// </summary>
internal sealed class TileMap
{
    private readonly List<(long Number, int Start, long Skipped)> _tiles = [];
    private readonly List<long> _holes = [];
    private long _skipped;

    /// <summary>The tile that was entered last.</summary>
    public long? Cursor => _tiles.Count > 0 ? _tiles[^1].Number : null;

    /// <summary>Tiles that were read once, but not by this engine.</summary>
    public IReadOnlyList<long> Holes => _holes;

    /// <param name="start">How many spectra the engine has had before this tile.</param>
    public void Enter(long number, int start) => _tiles.Add((number, start, _skipped));

    /// <summary>Marks the tile that was entered last as a hole of so many spectra.</summary>
    public void Skip(int spectra)
    {
        _holes.Add(_tiles[^1].Number);
        _skipped += spectra;
    }

    /// <summary>The tile that holds a spectrum, and the spectrum's index in the whole run. Past the end, that is the last tile.</summary>
    public (long Tile, long Spectrum) Locate(int index)
    {
        var tile = _tiles.FindLast(tile => tile.Start <= Math.Max(index, 0));
        return (tile.Number, index + tile.Skipped);
    }
}
