using System.Buffers;
using System.Collections.Immutable;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Mqtt.Spooling;

internal enum Arrival
{
    Stored,
    Duplicate,

    /// <summary>A part was stored, and the tile lacks others.</summary>
    Partial,
}

/// <summary>
/// One run's folder in the spool. When a method returns, what it took is on disk. Hold <see cref="Gate"/> for everything but
/// <see cref="TileAt"/> and <see cref="List"/>, which never wait for a writer.
/// </summary>
internal sealed class SpooledRun
{
    private readonly string _folder;
    private readonly ServiceSettings _settings;
    private readonly TimeProvider _time;

    /// <summary>Refusals that receipts give but the run never sees, as the tile is stored already or may yet be mended.</summary>
    private readonly Dictionary<long, string> _passingRefusals = [];
    private volatile ImmutableSortedDictionary<long, JournalLine> _tiles = ImmutableSortedDictionary<long, JournalLine>.Empty;
    private volatile JournalLine? _end;

    public SpooledRun(RunKey key, string folder, ServiceSettings settings, TimeProvider time)
    {
        (Key, _folder, _settings, _time) = (key, folder, settings, time);
        SpoolJournal.Read(folder).ToList().ForEach(Apply);
    }

    public RunKey Key { get; }

    public Lock Gate { get; } = new();

    public DateTimeOffset ChangedAt { get; private set; }

    private long MaxBytes => _settings.Mqtt.MaxTileMegabytes * 1_000_000L;

    /// <exception cref="RefusedException">The tile is unusable. Receipts give the reason from now on.</exception>
    public Arrival Take(long number, int part, int parts, ReadOnlySequence<byte> payload)
    {
        DurableFile.CreateFolder(_folder);
        try
        {
            if (payload.Length > Messages.MaxInboundBytes)
            {
                throw new RefusedException(RefusedException.TooLarge, Messages.TooLarge(Messages.MaxInboundBytes));
            }

            var arrival = parts == 1 ? Store(number, new MemoryStream(payload.ToArray())) : StorePart(number, part, parts, payload);
            if (arrival != Arrival.Partial)
            {
                _passingRefusals.Remove(number);
                TileParts.AllIn(_folder).Where(left => left.Tile == number).ToList().ForEach(left => left.Delete());
            }

            return arrival;
        }
        catch (RefusedException refusal)
        {
            // Parts of two sendings of one tile make a damaged zip, until the second has replaced them all.
            if (EntryAt(number)?.Digest is not null || (parts > 1 && refusal.Kind == RefusedException.NotATile))
            {
                _passingRefusals[number] = refusal.Message;
            }
            else if (EntryAt(number)?.Refusal != refusal.Message)
            {
                Append(new TileEntry(number, Refusal: refusal.Message));
            }

            throw;
        }
    }

    public void End(RunEnd end)
    {
        if (end != _end?.End)
        {
            DurableFile.CreateFolder(_folder);
            Append(tile: null, end);
        }
    }

    /// <summary>The last tile is listed even if it never came, or nothing would show that the run lacks its tail.</summary>
    public SpooledTile? TileAt(long number) => (_tiles.GetValueOrDefault(number), _end) switch
    {
        ({ Tile: { } tile } line, _) => new SpooledTile(this)
        {
            Number = number,
            Name = $"{Key.Name}, tile {number}",
            Version = tile.Digest ?? $"refused@{line.At.UtcTicks}",
            Bytes = tile.Bytes,
            WrittenAt = line.At,
            ImzmlPath = tile.Bytes > 0 ? PathOf(number) : null,
            Problem = tile.Refusal,
        },
        (_, { End.Tiles: > 0 } line) when line.End.Tiles == number => new SpooledTile(this)
        {
            Number = number,
            Name = $"the end message of {Key.Name}",
            Version = "missing",
            Bytes = 0,
            WrittenAt = line.At,
            Problem = $"its last tile, number {number}, is missing",
            IsAwaited = (_time.GetUtcNow() - line.At).TotalSeconds < _settings.Intake.GapSeconds,
        },
        _ => null,
    };

    public RunListing List()
    {
        var (tiles, last) = (_tiles, _end?.End?.Tiles);
        var numbers = last is null ? tiles.Keys : tiles.Keys.Union([last.Value]);
        return new RunListing(Key, [.. numbers.Select(TileAt).OfType<Tile>()], IsEnded: tiles.Keys.LastOrDefault() <= last);
    }

    public Receipt Answer(Query? query)
    {
        var entries = _tiles.Values.Select(line => line.Tile!).ToArray();
        var stored = entries.Where(tile => tile.Digest is not null).Select(tile => tile.Number).ToArray();
        var partial = TileParts.AllIn(_folder).Where(parts => EntryAt(parts.Tile)?.Digest is null).ToArray();
        var last = Math.Max(Math.Max(_end?.End?.Tiles ?? 0, entries.LastOrDefault()?.Number ?? 0), partial.LastOrDefault()?.Tile ?? 0);
        var asked = query?.Versions ?? ImmutableDictionary<long, string>.Empty;
        var refused = _passingRefusals.Select(refusal => new Refusal(refusal.Key, refusal.Value))
            .Concat(entries.Where(tile => tile.Refusal is not null).Select(tile => new Refusal(tile.Number, tile.Refusal!)))
            .DistinctBy(refusal => refusal.Tile)
            .OrderBy(refusal => (!asked.ContainsKey(refusal.Tile!.Value), refusal.Tile));
        return new Receipt
        {
            Stored = [.. NumberRange.Covering(stored).Take(Receipt.MaxItems)],
            Missing = [.. NumberRange.Lacking(stored, last).Take(Receipt.MaxItems)],
            Partial = [.. partial.Take(20).Select(parts => parts.Describe())],
            Refused = [.. refused.Take(Receipt.MaxItems)],
            End = _end?.End,
            Query = query?.Id,
            Wanted = [.. asked.Where(tile => !HasVersion(tile.Key, tile.Value)).Select(tile => tile.Key).Order()],
        };
    }

    /// <summary>Deletes the spectra. The journal stays, so that a forwarder that still has the run does not send it again.</summary>
    /// <returns>Whether there was anything to delete.</returns>
    public bool DeleteTiles()
    {
        var files = Directory.GetFiles(_folder).Except([SpoolJournal.PathIn(_folder)]).ToList();
        files.ForEach(File.Delete);
        TileParts.AllIn(_folder).ToList().ForEach(parts => parts.Delete());
        return files.Count > 0;
    }

    private Arrival StorePart(long number, int part, int count, ReadOnlySequence<byte> payload)
    {
        var parts = new TileParts(_folder, number, count);
        parts.Put(part, payload);
        try
        {
            return parts.Bytes > MaxBytes ? throw RefusedException.Beyond(MaxBytes)
                : parts.IsComplete ? Store(number, parts.Join())
                : Arrival.Partial;
        }
        catch (RefusedException refusal) when (refusal.Kind != RefusedException.NotATile)
        {
            parts.Delete();
            throw;
        }
    }

    private Arrival Store(long number, Stream payload)
    {
        using var stream = payload;
        using var zip = new TileZip(stream);
        if (zip.Note?.Problem is { } problem)
        {
            throw new RefusedException(RefusedException.UnreadableAtSender, $"the sender cannot read it: {problem}");
        }

        if (HasVersion(number, zip.Note?.Version))
        {
            return Arrival.Duplicate;
        }

        var draft = Path.Combine(_folder, ".draft.imzML");
        try
        {
            var (digest, bytes) = zip.IsEmptyTile ? ("empty", 0) : zip.Unpack(draft, MaxBytes);
            var before = EntryAt(number);
            var entry = new TileEntry(number, digest, bytes, zip.Note?.Version);
            if (before?.Digest != digest)
            {
                Install(draft, entry);
            }
            else if (entry.Version is not null)
            {
                Append(entry);
            }

            return before?.Digest == digest ? Arrival.Duplicate : Arrival.Stored;
        }
        finally
        {
            Array.ForEach(Pair(draft), File.Delete);
        }
    }

    private void Install(string draft, TileEntry entry)
    {
        if (EntryAt(entry.Number)?.Digest is not null)
        {
            // Two files cannot be replaced at once, so the journal disowns them meanwhile.
            Append(new TileEntry(entry.Number));
        }

        foreach (var (from, to) in Pair(draft).Zip(Pair(PathOf(entry.Number))))
        {
            File.Delete(to);
            if (entry.Bytes > 0)
            {
                File.Move(from, to);
            }
        }

        DurableFile.FlushFolder(_folder);
        Append(entry);
    }

    private void Append(TileEntry? tile, RunEnd? end = null)
    {
        var line = new JournalLine(DataFolder.FormatVersion, _time.GetUtcNow(), new(Key.Instrument, Key.Folder, Key.Name), tile, end);
        SpoolJournal.Append(_folder, line);
        Apply(line);
    }

    private void Apply(JournalLine line)
    {
        (ChangedAt, _end) = (line.At, line.End is null ? _end : line);
        _tiles = line.Tile switch
        {
            null => _tiles,
            { Digest: null, Refusal: null } => _tiles.Remove(line.Tile.Number),
            _ => _tiles.SetItem(line.Tile.Number, line),
        };
    }

    private bool HasVersion(long number, string? version) => version is not null && EntryAt(number)?.Version == version;

    private TileEntry? EntryAt(long number) => _tiles.GetValueOrDefault(number)?.Tile;

    /// <summary>Named as tiles are, so that every command reads the folder as a run.</summary>
    private string PathOf(long number) => Path.Combine(_folder, TilePattern.Default.FileName("run", (int)number));

    private static string[] Pair(string imzmlPath) => [Path.ChangeExtension(imzmlPath, ".ibd"), imzmlPath];
}
