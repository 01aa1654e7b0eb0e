using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Runs;

/// <summary>Which tiles make up a run, and the waiting room before that: for tiles that are half-written or ahead of a gap.</summary>
internal sealed class TileLedger(IEnumerable<TileRecord> stored, IntakeSettings settings, TimeProvider time)
{
    private readonly SortedList<long, TileRecord> _admitted = new(stored.ToDictionary(tile => tile.Number));
    private readonly SortedDictionary<long, WaitingTile> _waiting = [];
    private Dictionary<long, Tile> _sources = [];

    /// <summary>The admitted tiles, by ascending number.</summary>
    public IList<TileRecord> Tiles => _admitted.Values;

    public bool IsWaiting => _waiting.Count > 0;

    /// <summary>The lowest tile of the latest <see cref="Admit"/> has only gained spectra at its end.</summary>
    public bool HasOnlyGrown { get; private set; }

    public DateTimeOffset? FirstWrittenAt => _sources.Values.Min(tile => (DateTimeOffset?)tile.WrittenAt);

    /// <summary>The number that follows <paramref name="last"/>. A run may start at 0 or at 1.</summary>
    public static long Expected(long? last) => (last ?? 0) + 1;

    /// <summary>The size of what a pass that has come to tile <paramref name="cursor"/> has yet to read.</summary>
    public long BytesAfter(long? cursor) => _sources.Values.Sum(tile => tile.Number <= cursor ? 0 : tile.Bytes);

    /// <summary>Takes the feed's listing. Tiles that are new or changed start to wait.</summary>
    public void Update(IReadOnlyList<Tile> listed)
    {
        _sources = listed.ToDictionary(tile => tile.Number);
        foreach (var tile in listed.Where(tile => !IsAdmitted(tile)))
        {
            Wait(tile);
        }
    }

    /// <summary>Admits what can be admitted, and returns the lowest such number.</summary>
    /// <param name="mayExtend">Whether the next tile at the end may come in. Those that fill a gap or replace a tile always may.</param>
    public long? Admit(bool mayExtend)
    {
        long? lowest = null;
        HasOnlyGrown = false;
        var last = Tiles.Count > 0 ? Tiles[^1].Number : (long?)null;
        foreach (var waiting in _waiting.Values.TakeWhile(waiting => waiting.Tile.Number <= last).ToArray())
        {
            // The last tile's growth extends the run, as a new tile would.
            var before = waiting.Tile.Number == last && Tiles[^1].Problem is null ? Tiles[^1].Version : null;
            if ((mayExtend || !HasGrown(waiting, before)) && TryAdmit(waiting, settings.HalfWrittenSeconds) && lowest is null)
            {
                (lowest, HasOnlyGrown) = (waiting.Tile.Number, HasGrown(waiting, before));
            }
        }

        if (mayExtend && _waiting.Values.FirstOrDefault(waiting => !(waiting.Tile.Number <= last)) is { } next
            && (next.Tile.Number <= Expected(last) || next.Waited.TotalSeconds >= settings.GapSeconds))
        {
            // A half-written tile that holds up later ones is as good as a gap, and is not waited for any longer than one.
            var holdsUpOthers = _waiting.Values.FirstOrDefault(later => later.Tile.Number > next.Tile.Number) is { } behind
                && behind.Waited.TotalSeconds >= settings.GapSeconds;
            var patience = holdsUpOthers ? Math.Min(settings.GapSeconds, settings.HalfWrittenSeconds) : settings.HalfWrittenSeconds;
            lowest = TryAdmit(next, patience) ? lowest ?? next.Tile.Number : lowest;
        }

        return lowest;
    }

    /// <summary>The files behind <paramref name="record"/>, or null if they are gone or have done more than grow since.</summary>
    public Tile? SourceOf(TileRecord record)
    {
        var current = _sources.GetValueOrDefault(record.Number)?.Refresh();
        if (current is null || current.Version == record.Version || current.Continues(record.Version))
        {
            return current;
        }

        Wait(current);
        return null;
    }

    public bool CanReadAgain(long number) =>
        _sources.GetValueOrDefault(number) is { } tile && IsAdmitted(tile) && _admitted[number].Problem is null;

    public bool IsWaitingFor(long number) => _waiting.ContainsKey(number);

    public void Put(TileRecord record) => _admitted[record.Number] = record;

    public void Remove(long number) => _admitted.Remove(number);

    private static bool HasGrown(WaitingTile waiting, string? version) => version is not null && waiting.Tile.Continues(version);

    private bool IsAdmitted(Tile tile) => _admitted.GetValueOrDefault(tile.Number)?.Version == tile.Version;

    private void Wait(Tile tile)
    {
        _waiting.TryAdd(tile.Number, new WaitingTile(tile, time));
        _waiting[tile.Number].Update(tile);
    }

    private bool TryAdmit(WaitingTile waiting, double patienceSeconds)
    {
        if (!waiting.TryProbe(out var obstacle))
        {
            return false;
        }

        if (waiting.Tile.Refresh() is not { } tile || IsAdmitted(tile))
        {
            _waiting.Remove(waiting.Tile.Number);
            return false;
        }

        waiting.Update(tile);
        if (!waiting.IsProbeCurrent || (obstacle is not null && waiting.Unchanged.TotalSeconds < patienceSeconds))
        {
            return false;
        }

        // The counts of a tile that is being replaced stand until its successor has been read.
        var before = _admitted.GetValueOrDefault(tile.Number);
        _waiting.Remove(tile.Number);
        _sources[tile.Number] = tile;
        Put(new TileRecord
        {
            Number = tile.Number,
            Name = tile.Name,
            Version = tile.Version,
            State = obstacle is null ? TileState.Admitted : TileState.Unusable,
            Spectra = before?.Spectra ?? 0,
            UnreadableSpectra = before?.UnreadableSpectra ?? 0,
            Problem =
                obstacle is null ? null : $"{tile.Name}: {obstacle}, and it has not changed for {waiting.Unchanged.TotalSeconds:0} s.",
        });
        return true;
    }
}
