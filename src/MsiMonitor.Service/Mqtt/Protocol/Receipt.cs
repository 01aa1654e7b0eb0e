namespace MsiMonitor.Service.Mqtt.Protocol;

/// <summary>The monitor's answer to every message about a run. Every name in this file is part of the protocol.</summary>
internal sealed record Receipt
{
    /// <summary>No list is longer, which keeps a receipt within a message.</summary>
    public const int MaxItems = 1_000;

    public IReadOnlyList<NumberRange> Stored { get; init; } = [];

    /// <summary>Tiles up to the highest known number that are not stored, refused ones among them.</summary>
    public IReadOnlyList<NumberRange> Missing { get; init; } = [];

    /// <summary>Missing tiles of which some parts are there.</summary>
    public IReadOnlyList<PartialTile> Partial { get; init; } = [];

    public IReadOnlyList<Refusal> Refused { get; init; } = [];

    public RunEnd? End { get; init; }

    /// <summary>The id of the query that this answers.</summary>
    public string? Query { get; init; }

    /// <summary>The query's tiles that are not stored in the version it gives.</summary>
    public IReadOnlyList<long> Wanted { get; init; } = [];
}

internal sealed record PartialTile(long Tile, int Parts, IReadOnlyList<NumberRange> Missing);

/// <param name="Tile">Null if the message named none.</param>
internal sealed record Refusal(long? Tile, string Reason);

/// <param name="Tiles">The number of the last tile.</param>
/// <param name="Version">The sender's own label, which receipts repeat.</param>
internal sealed record RunEnd(long Tiles, string? Version = null);

/// <summary>Asks for a receipt.</summary>
/// <param name="Versions">By tile number, the <see cref="TileNote.Version"/> that the sender has.</param>
internal sealed record Query(string? Id = null, IReadOnlyDictionary<long, string>? Versions = null);

/// <summary>The optional comment of a tile's zip. A zip that has one may be empty, for a tile without spectra.</summary>
/// <param name="Version">The sender's label for the content, which makes a tile that was packed twice count as a duplicate.</param>
/// <param name="Problem">Why the sender cannot read the tile.</param>
internal sealed record TileNote(string? Version = null, string? Problem = null);

/// <summary>Both ends belong to it.</summary>
internal sealed record NumberRange(long First, long Last)
{
    public bool Contains(long number) => First <= number && number <= Last;

    public static IEnumerable<NumberRange> Covering(IEnumerable<long> ascending) =>
        ascending.Index().GroupBy(one => one.Item - one.Index, one => one.Item, (_, run) => new NumberRange(run.First(), run.Last()));

    /// <summary>The numbers from 1 to <paramref name="last"/> that are not among <paramref name="ascending"/>.</summary>
    public static IEnumerable<NumberRange> Lacking(IEnumerable<long> ascending, long last)
    {
        var next = 1L;
        foreach (var number in ascending.TakeWhile(number => number <= last).Append(last + 1))
        {
            if (number > next)
            {
                yield return new NumberRange(next, number - 1);
            }

            next = number + 1;
        }
    }
}
