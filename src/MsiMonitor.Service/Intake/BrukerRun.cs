using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Bruker;

namespace MsiMonitor.Service.Intake;

/// <summary>
/// Presents a .d folder as tiles. They are cut by frame id alone, so they are the same whenever and however often one looks. The frames
/// after the last full tile are the listing's tail until the run is closed.
/// </summary>
internal sealed class BrukerRun(BrukerFolder folder)
{
    /// <summary>Some 15 seconds of acquisition, and under 4,000 tiles for a million frames.</summary>
    public const int FramesPerTile = 256;

    private readonly Lock _gate = new();
    private volatile Look? _latest;

    public BrukerFolder Folder => folder;

    /// <summary>Looks at the folder again.</summary>
    /// <param name="files">The index and the files that belong to it.</param>
    public (RunListing Listing, DateTimeOffset WrittenAt) List(RunKey key, IReadOnlyList<FileInfo> files)
    {
        Look look;
        lock (_gate)
        {
            _latest = look = LookAt(files);
        }

        if (look.Extent is not { } extent)
        {
            return (new RunListing(key, [TileOf(look, 1)!], IsEnded: look.Problem!.InnerException is null), look.WrittenAt);
        }

        var whole = extent.IsClosed ? (extent.Indexed + FramesPerTile - 1) / FramesPerTile : extent.Written / FramesPerTile;
        Tile[] tiles = [.. Enumerable.Range(1, (int)whole).Select(number => TileOf(look, number)!)];
        return (new RunListing(key, tiles, look.IsFinal) { Tail = TileOf(look, whole + 1) }, look.WrittenAt);
    }

    /// <summary>A tile as of the latest look, or null if the folder is gone.</summary>
    public Tile? Current(long number) => _latest is { } look && File.Exists(folder.IndexPath) ? TileOf(look, number) : null;

    private Look LookAt(IReadOnlyList<FileInfo> files)
    {
        // Windows can list a stale size and time for a file that is open, so those are trusted only once the run is over.
        var stamp = string.Join(' ', files.Select(file => $"{file.Length}@{file.LastWriteTimeUtc.Ticks}"));
        if (_latest is { IsFinal: true } final && final.Stamp == stamp)
        {
            return final;
        }

        var writtenAt = files.Max(file => file.LastWriteTimeUtc);
        try
        {
            return new Look(stamp, writtenAt, folder.Survey(), null);
        }
        catch (Exception problem) when (problem is UnusableInputException)
        {
            // What was seen of a growing run still holds. If the obstacle stays, the run stalls.
            return _latest is { Extent: { IsClosed: false, Written: > 0 } } && problem.InnerException is not null
                ? _latest
                : new Look(stamp, writtenAt, null, (UnusableInputException)problem);
        }
    }

    private Tile? TileOf(Look look, long number)
    {
        if (look.Extent is not { } extent)
        {
            return number != 1 ? null : new UnusableBrukerTile(this, look.Problem!)
            {
                Number = 1,
                Name = $"{folder.Name}.d",
                Version = look.Stamp,
                Bytes = 0,
                WrittenAt = look.WrittenAt,
            };
        }

        var first = ((number - 1) * FramesPerTile) + 1;
        var last = Math.Min(number * FramesPerTile, extent.IsClosed ? extent.Indexed : extent.Written);
        return last < first ? null : new BrukerTile(this, extent, first, last)
        {
            Number = number,
            Name = $"{folder.Name}.d, frames {first} to {last}",
            Version = last > extent.Written ? $"{extent.Identity} short@{extent.Bytes}" : $"{extent.Identity} {last}",
            Bytes = extent.Bytes / extent.Indexed * (last - first + 1),
            WrittenAt = look.WrittenAt,
        };
    }

    private sealed record Look(string Stamp, DateTimeOffset WrittenAt, BrukerExtent? Extent, UnusableInputException? Problem)
    {
        public bool IsFinal => Extent is { IsClosed: true } && Extent.Written == Extent.Indexed;
    }
}
