using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Protocol;

namespace MsiMonitor.Service.Forwarding;

internal enum ParcelState
{
    /// <summary>The monitor has not been asked about this version.</summary>
    Unknown,
    Wanted,

    /// <summary>The broker has taken it, which does not mean that the monitor has.</summary>
    Sent,
    Stored,

    /// <summary>Given up on until its files change.</summary>
    Refused,

    /// <summary>Its files are not as they were listed, so it waits for the next listing.</summary>
    Outdated,
}

/// <summary>A tile as the monitor numbers it.</summary>
/// <param name="piece">Which piece of the source it is.</param>
internal sealed class Parcel(long number, TileSource source, long piece)
{
    public long Number => number;

    public TileSource Source => source;

    public long Piece => piece;

    public ParcelState State { get; set; }

    public int Sendings { get; set; }

    public bool IsUnreadable { get; set; }

    public bool IsUnsent => State is ParcelState.Unknown or ParcelState.Wanted;
}

/// <summary>
/// What there is to send of one run, and what the monitor has said of it. A run's tiles keep their numbers. A run in one file is cut
/// into pieces, whose number is known only once the last has been cut or a receipt has named it.
/// </summary>
/// <param name="folder">Where the run's files lie.</param>
internal sealed class Consignment(string folder, bool isTiled, TimeProvider time) : IDisposable
{
    /// <summary>A zip that was put together from two sendings is refused once, through no fault of the tile.</summary>
    private const int SendingsOfRefused = 3;

    private readonly SortedList<long, Parcel> _parcels = [];
    private Dictionary<Parcel, int> _asked = [];
    private long? _lastPiece;
    private long _storedThrough;

    public IList<Parcel> Parcels => _parcels.Values;

    /// <summary>How to end the run, or null while something is still to be sent.</summary>
    public RunEnd? End => Parcels.Count == 0 || Parcels.Any(parcel => parcel.IsUnsent) ? null
        : isTiled ? new RunEnd(Parcels[^1].Number)
        : _lastPiece is null || Parcels.Any(parcel => parcel.State == ParcelState.Outdated) ? null
        : new RunEnd(Parcels[^1].Number, Parcels[0].Source.Label);

    public void Update(IEnumerable<Tile> tiles)
    {
        foreach (var tile in tiles)
        {
            var before = _parcels.GetValueOrDefault(tile.Number)?.Source;
            if (before?.IsVersionOf(tile) != true)
            {
                before?.Dispose();
                var source = new TileSource(tile, folder, isWholeRun: !isTiled, before, time);
                if (!isTiled)
                {
                    _parcels.Clear();
                    _lastPiece = source.IsCut ? null : 1;
                }

                _parcels[tile.Number] = new Parcel(tile.Number, source, piece: 1);
            }
        }

        Parcels.Where(parcel => parcel.State == ParcelState.Outdated).ToList().ForEach(parcel => parcel.State = ParcelState.Unknown);
    }

    public void MarkSent(Parcel parcel, Packing packing)
    {
        (parcel.State, parcel.IsUnreadable) = (ParcelState.Sent, packing == Packing.Unreadable);
        parcel.Sendings++;
        _lastPiece ??= packing == Packing.Packed ? null : parcel.Number;
        AddPieces();
    }

    /// <summary>The versions to ask the monitor about next.</summary>
    public Dictionary<long, string> Ask()
    {
        _asked = Parcels.Where(parcel => parcel.State is ParcelState.Unknown or ParcelState.Sent).Take(Receipt.MaxItems)
            .ToDictionary(parcel => parcel, parcel => parcel.Sendings);
        return _asked.Keys.ToDictionary(parcel => parcel.Number, parcel => parcel.Source.Label);
    }

    /// <summary>Takes the answer to <see cref="Ask"/>, and returns the refusals that are now final.</summary>
    public List<Refusal> Take(Receipt receipt)
    {
        foreach (var lost in Parcels.Where(one => one.State == ParcelState.Stored && receipt.Missing.Any(gap => gap.Contains(one.Number))))
        {
            lost.State = ParcelState.Wanted;
        }

        // The answer says nothing of what was sent after the question.
        var final = new List<Refusal>();
        foreach (var (parcel, _) in _asked.Where(asked => asked.Key.Sendings == asked.Value))
        {
            parcel.State = receipt.Wanted.Contains(parcel.Number) ? ParcelState.Wanted : ParcelState.Stored;
            if (parcel is { State: ParcelState.Wanted } and ({ IsUnreadable: true } or { Sendings: >= SendingsOfRefused })
                && receipt.Refused.FirstOrDefault(refusal => refusal.Tile == parcel.Number) is { } refusal)
            {
                parcel.State = ParcelState.Refused;
                final.Add(refusal);
            }
        }

        _storedThrough = receipt.Stored is [{ First: 1 } first, ..] ? first.Last : 0;
        _lastPiece ??= Parcels.Count > 0 && receipt.End?.Version == Parcels[0].Source.Label ? receipt.End.Tiles : null;
        AddPieces();
        return final;
    }

    public void Dispose() => Parcels.ToList().ForEach(parcel => parcel.Source.Dispose());

    /// <summary>If the monitor holds more pieces of an earlier, longer file, empty ones take their places.</summary>
    private void AddPieces()
    {
        if (isTiled || Parcels.Count == 0)
        {
            return;
        }

        var mayHaveMore = Parcels[^1].State is ParcelState.Sent or ParcelState.Stored or ParcelState.Refused;
        var last = _lastPiece is { } known ? Math.Max(known, _storedThrough) : Parcels.Count + (mayHaveMore ? 1 : 0);
        for (long number = Parcels.Count + 1; number <= last; number++)
        {
            _parcels[number] = new Parcel(number, Parcels[0].Source, piece: number);
        }
    }
}
