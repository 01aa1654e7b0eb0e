using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Store;

/// <summary>A run's tic.bin: six 32-bit integers (format version, x, y, step, width, height), then a 32-bit float a cell.</summary>
internal static class TicFile
{
    private const int HeaderBytes = 6 * sizeof(int);

    public static void Write(string path, TicImage tic) => DurableFile.Write(path, stream =>
    {
        var writer = new BinaryWriter(stream);
        writer.Write(HeaderOf(tic));
        Array.ForEach(tic.Image.Values, value => writer.Write((float)value));
    });

    public static byte[] HeaderOf(TicImage tic)
    {
        var header = new byte[HeaderBytes];
        using var writer = new BinaryWriter(new MemoryStream(header));
        Array.ForEach(
            [DataFolder.FormatVersion, tic.Image.Origin.X, tic.Image.Origin.Y, tic.Step, tic.Image.Width, tic.Image.Height], writer.Write);
        return header;
    }

    /// <summary>Null if the file is missing or damaged.</summary>
    public static TicImage? Read(string path)
    {
        if (!File.Exists(path) || File.ReadAllBytes(path) is not { Length: >= HeaderBytes } bytes)
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        var version = reader.ReadInt32();
        var origin = new Pixel(reader.ReadInt32(), reader.ReadInt32());
        var (step, width, height) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        var cells = (bytes.Length - HeaderBytes) / sizeof(float);
        if (version != DataFolder.FormatVersion || step < 1 || width < 1 || (long)width * height != cells)
        {
            return null;
        }

        var image = new IonImage(width, height) { Origin = origin };
        foreach (ref var value in image.Values.AsSpan())
        {
            value = reader.ReadSingle();
        }

        return new TicImage(image, step);
    }
}
