namespace MsiMonitor.Service.Intake;

/// <summary>The seam between feeds, which know where tiles are, and runs, which know what has been read. No call blocks.</summary>
internal interface IRunIntake
{
    /// <summary>Says what the feed holds of a run now. It replaces any earlier listing, so repeats and skipped ones do no harm.</summary>
    void Offer(RunListing listing);

    /// <summary>Says that every run the instrument's feed holds has been offered, so an open run that was not has lost its tiles.</summary>
    void CaughtUp(string instrument);
}

/// <param name="Tiles">All that are there, ready or not, each number once.</param>
/// <param name="IsEnded">The instrument has said that no more will come.</param>
/// <param name="Age">How long ago the run last changed: zero if the feed saw it happen, more if it found the run when it started.</param>
internal sealed record RunListing(RunKey Key, IReadOnlyList<Tile> Tiles, bool IsEnded, TimeSpan Age = default)
{
    /// <summary>
    /// The beginning of the next tile, in a run that grows spectrum by spectrum. It joins <see cref="Tiles"/> once it is whole, so an
    /// intake that needs tiles never to change can ignore it, at the price of a delay.
    /// </summary>
    public Tile? Tail { get; init; }

    public IReadOnlyList<Tile> TilesAndTail => Tail is null ? Tiles : [.. Tiles, Tail];
}
