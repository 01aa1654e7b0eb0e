using System.Collections.Concurrent;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Spooling;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>Where a stored run's spectra are now.</summary>
/// <param name="Path">An imzML file, a .d folder or a folder of tiles.</param>
/// <param name="Pattern">Picks this run's tiles out of a folder that may hold other runs' too.</param>
/// <param name="Tiles">Those that are there, ready or not, in order.</param>
internal sealed record RunData(string Path, TilePattern Pattern, IReadOnlyList<Tile> Tiles)
{
    public SpectrumReader Open() => RunFiles.Open(Path, Pattern);
}

/// <summary>Finds a run's files in its instrument's folder or in the spool. It looks afresh each time, and is thread-safe.</summary>
internal sealed class RunLocator(ServiceSettings settings, Spool spool)
{
    private readonly ConcurrentDictionary<string, FolderLayout> _layouts = [];

    /// <summary>Null if the files are gone or out of reach.</summary>
    public RunData? Find(RunSummary run)
    {
        var key = new RunKey(run.Instrument, run.Folder, run.Name, run.Tiled);
        try
        {
            return InFolder(key) ?? InSpool(key);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private RunData? InFolder(RunKey key)
    {
        if (settings.FindInstrument(key.Instrument) is not { Folder: { } root } instrument
            || Path.Combine(root, key.Folder) is var folder && !Directory.Exists(folder))
        {
            return null;
        }

        var pattern = instrument.TilePattern ?? settings.Intake.TilePattern;
        var layout = _layouts.GetOrAdd(key.Instrument, name => new FolderLayout(name, root, pattern));
        var only = new HashSet<string>([key.Name], StringComparer.OrdinalIgnoreCase);
        return layout.List(key.Folder, only, subfolders: null).FirstOrDefault(run => run.Listing.Key == key).Listing?.TilesAndTail
            is [var first, ..] tiles
            ? new RunData(key.IsTiled ? folder : Path.Combine(folder, first.Name), pattern.Only(key.Name), tiles)
            : null;
    }

    private RunData? InSpool(RunKey key)
    {
        // The journal outlives the tiles.
        SpooledTile[] tiles = [.. spool.Open(key).List().Tiles.OfType<SpooledTile>().Where(tile => File.Exists(tile.ImzmlPath))];
        return tiles is [var first, ..] ? new RunData(Path.GetDirectoryName(first.ImzmlPath)!, TilePattern.Default, tiles) : null;
    }
}
