using Microsoft.Extensions.Logging;

namespace MsiMonitor.Service.Intake;

/// <summary>
/// Looks at a watched folder and offers each run whose files have changed since the last look. It keeps one hash a run, and
/// the tiles of those under way. One thread may rescan while another polls.
/// </summary>
internal sealed class FolderScanner(FolderLayout layout, IRunIntake intake, TimeProvider time, ILogger log)
{
    /// <summary>How long after its last change an unfinished run is still polled, for shares that send no events.</summary>
    private static readonly TimeSpan Warmth = TimeSpan.FromMinutes(15);

    /// <summary>
    /// A poll looks at this many of a run's known tiles. Older ones are left to events and rescans, so its cost stays flat.
    /// </summary>
    private const int NewestTiles = 8;

    private readonly Lock _gate = new();
    private readonly Dictionary<RunKey, (int Hash, long Look)> _seen = [];
    private readonly Dictionary<RunKey, (long Since, IReadOnlyList<Tile> Tiles)> _warm = [];
    private readonly HashSet<(string Folder, string Run)> _noticed = [];
    private readonly HashSet<string> _touched = [];
    private readonly HashSet<string> _unreadable = [];
    private long _looks;
    private bool _isCaughtUp;

    /// <summary>Searches the whole folder. True if any run had changed.</summary>
    /// <exception cref="IOException">The watched folder itself is out of reach.</exception>
    /// <exception cref="UnauthorizedAccessException">It may not be read.</exception>
    public bool Rescan(CancellationToken cancellation)
    {
        var firstLook = Interlocked.Increment(ref _looks);
        var hasChanged = false;
        var pending = new Queue<string>([""]);
        while (!cancellation.IsCancellationRequested && pending.TryDequeue(out var folder))
        {
            try
            {
                hasChanged |= Look(folder, only: null, pending, settled: []);
                _unreadable.Remove(folder);
            }
            catch (Exception problem) when (folder.Length > 0 && problem is IOException or UnauthorizedAccessException)
            {
                if (problem is not DirectoryNotFoundException && _unreadable.Add(folder))
                {
                    log.SubfolderSkipped(layout.Instrument, folder, problem.Message);
                }
            }
        }

        lock (_gate)
        {
            _seen.Where(run => run.Value.Look < firstLook).Select(run => run.Key).ToList().ForEach(gone => _seen.Remove(gone));
        }

        if (!_isCaughtUp && !cancellation.IsCancellationRequested)
        {
            _isCaughtUp = true;
            intake.CaughtUp(layout.Instrument);
        }

        return hasChanged;
    }

    /// <summary>Forgets what was seen, so that everything is offered again once the folder is back.</summary>
    public void Forget()
    {
        lock (_gate)
        {
            _seen.Clear();
            _warm.Clear();
            _isCaughtUp = false;
        }
    }

    /// <summary>Has the next poll look at the run that a file belongs to. False if it belongs to none.</summary>
    public bool Notice(string path)
    {
        if (layout.RunOf(path) is not { } run)
        {
            return false;
        }

        lock (_gate)
        {
            _noticed.Add(run);
            _touched.Add(Path.GetFileName(path));
            return true;
        }
    }

    /// <summary>Looks only at the runs that events have named and those that are under way.</summary>
    public void Poll()
    {
        (string Folder, string Run)[] runs;
        ILookup<string, (RunKey, ImzmlTile)> settled;
        lock (_gate)
        {
            _warm.Where(run => time.GetElapsedTime(run.Value.Since) > Warmth).ToList().ForEach(cold => _warm.Remove(cold.Key));
            runs = [.. _noticed, .. _warm.Keys.Select(key => (key.Folder, key.Name))];
            settled = (
                from run in _warm
                from tile in run.Value.Tiles.SkipLast(NewestTiles).OfType<ImzmlTile>()
                where !_touched.Overlaps(tile.FileNames)
                select (run.Key, tile)).ToLookup(known => known.Key.Folder);
            _noticed.Clear();
            _touched.Clear();
        }

        foreach (var neighbours in runs.GroupBy(run => run.Folder, run => run.Run))
        {
            try
            {
                Look(neighbours.Key, neighbours.ToHashSet(StringComparer.OrdinalIgnoreCase), subfolders: null,
                    [.. settled[neighbours.Key]]);
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                // The next rescan meets the same obstacle and reports it.
            }
        }
    }

    private bool Look(string folder, HashSet<string>? only, Queue<string>? subfolders, (RunKey, ImzmlTile)[] settled)
    {
        var look = Interlocked.Increment(ref _looks);
        var hasChanged = false;
        foreach (var (listing, writtenAt) in layout.List(folder, only, subfolders, settled))
        {
            var hash = listing.TilesAndTail
                .Aggregate(listing.IsEnded ? 1 : 0, (sum, tile) => HashCode.Combine(sum, tile.Number, tile.Version));
            lock (_gate)
            {
                // A slow rescan must not undo what a poll that began later has seen. The next poll looks at all tiles in its place.
                var isKnown = _seen.TryGetValue(listing.Key, out var before);
                if (before.Look > look)
                {
                    var known = _warm.GetValueOrDefault(listing.Key).Tiles ?? [];
                    _touched.UnionWith(known.Select(tile => tile.Name));
                    continue;
                }

                _seen[listing.Key] = (hash, look);
                if (!isKnown || hash != before.Hash)
                {
                    // A file's time is another machine's, so it is trusted only for changes that nobody was there to see.
                    var age = only is null && !_isCaughtUp ? time.GetUtcNow() - writtenAt : TimeSpan.Zero;
                    Offer(listing with { Age = age > TimeSpan.Zero ? age : TimeSpan.Zero });
                    hasChanged = true;
                }
            }
        }

        return hasChanged;
    }

    private void Offer(RunListing listing)
    {
        if (listing is { Key.IsTiled: true, IsEnded: false } && listing.Age < Warmth)
        {
            _warm[listing.Key] = (time.GetTimestamp(), listing.Tiles);
        }
        else
        {
            _warm.Remove(listing.Key);
        }

        intake.Offer(listing);
    }
}
