using System.Buffers;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Mqtt.Spooling;

/// <summary>The parts of one tile's zip, on disk until all are there. A part that comes again takes the place of the earlier one.</summary>
internal sealed class TileParts(string runFolder, long tile, int count)
{
    public const int MaxCount = 100_000;

    private readonly DirectoryInfo _folder = new(Path.Combine(RootIn(runFolder), $"{tile}-{count}"));

    public long Tile => tile;

    public long Bytes => Files().Sum(part => part.File.Length);

    public bool IsComplete => Files().Count() == count;

    public static string RootIn(string runFolder) => Path.Combine(runFolder, "parts");

    public static IEnumerable<TileParts> AllIn(string runFolder) =>
        from folder in Directory.Exists(RootIn(runFolder)) ? Directory.GetDirectories(RootIn(runFolder)) : []
        let numbers = Path.GetFileName(folder).Split('-').Select(Topics.Number).ToArray()
        where numbers is [not null, not null]
        orderby numbers[0]
        select new TileParts(runFolder, numbers[0]!.Value, numbers[1]!.Value);

    public void Put(int part, ReadOnlySequence<byte> payload)
    {
        DurableFile.CreateFolder(_folder.FullName);
        DurableFile.Write(Path.Combine(_folder.FullName, $"{part}"), file => file.Write(payload.ToArray()));
        DurableFile.FlushFolder(_folder.FullName);
    }

    /// <summary>The whole zip, in a file that goes when the stream is closed.</summary>
    public Stream Join()
    {
        var zip = File.Create(Path.Combine(_folder.FullName, "joined.tmp"), 1 << 16, FileOptions.DeleteOnClose);
        try
        {
            foreach (var (_, file) in Files())
            {
                using var part = file.OpenRead();
                part.CopyTo(zip);
            }

            // A full disk must show here, and not later as a zip that cannot be read.
            zip.Flush();
            return zip;
        }
        catch
        {
            zip.Dispose();
            throw;
        }
    }

    public PartialTile Describe() => new(tile, count, [.. NumberRange.Lacking(Files().Select(part => part.Number), count).Take(100)]);

    public void Delete() => _folder.Delete(recursive: true);

    private IEnumerable<(long Number, FileInfo File)> Files() =>
        from file in _folder.GetFiles()
        let number = Topics.Number(file.Name)
        where number is not null
        orderby number
        select ((long)number, file);
}
