using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>Draws an image as a PNG in viridis, which reads the same with any colour vision. Unmeasured pixels are transparent.</summary>
internal static class MapPicture
{
    /// <summary>The palette's last entry is the transparent one.</summary>
    private const int Levels = 255;

    /// <summary>Viridis at nine even stops, as 0xRRGGBB.</summary>
    public static IReadOnlyList<int> Stops { get; } =
        [0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725];

    private static byte[] Viridis { get; } = Palette(Stops);

    /// <summary>A top for the scale that hot pixels do not decide: the 99.5th percentile, or the maximum if that is 0.</summary>
    public static double Top(IEnumerable<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        var high = known.Length == 0 ? 0 : OrderStatistic.Select(known.AsSpan(), (int)(0.995 * (known.Length - 1)));
        return high > 0 ? high : known.Append(0).Max();
    }

    /// <param name="minSide">Each cell is repeated until the longer side has at least this many.</param>
    /// <param name="stops">Colours at even stops, in place of viridis.</param>
    public static byte[] Png(IonImage image, double low, double high, int minSide = 1, IReadOnlyList<int>? stops = null)
    {
        var zoom = (int)Math.Ceiling((double)minSide / Math.Max(image.Width, image.Height));
        using var rows = new MemoryStream();
        using (var zlib = new ZLibStream(rows, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            // Each row starts with a 0, for no filter.
            var line = new byte[1 + (image.Width * zoom)];
            for (var y = 0; y < image.Height * zoom; y++)
            {
                for (var x = 0; x < image.Width && y % zoom == 0; x++)
                {
                    var share = high > low ? Math.Clamp((image[x, y / zoom] - low) / (high - low), 0, 1) : 0;
                    var entry = double.IsNaN(image[x, y / zoom]) ? Levels : Math.Round(share * (Levels - 1));
                    line.AsSpan(1 + (x * zoom), zoom).Fill((byte)entry);
                }

                zlib.Write(line);
            }
        }

        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR"u8, [.. BigEndian(image.Width * zoom), .. BigEndian(image.Height * zoom), 8, 3, 0, 0, 0]),
            .. stops is null ? Viridis : Palette(stops),
            .. Chunk("IDAT"u8, rows.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Palette(IReadOnlyList<int> stops) =>
    [
        .. Chunk("PLTE"u8, [.. Enumerable.Range(0, Levels).SelectMany(level => Colour(stops, level)), 255, 255, 255]),
        .. Chunk("tRNS"u8, [.. Enumerable.Repeat<byte>(255, Levels), 0]),
    ];

    private static IEnumerable<byte> Colour(IReadOnlyList<int> stops, int level)
    {
        var place = level * (stops.Count - 1.0) / (Levels - 1);
        var (below, above) = (stops[(int)place], stops[(int)Math.Ceiling(place)]);
        return Enumerable.Range(0, 3).Select(i => 16 - (8 * i))
            .Select(shift => (byte)Math.Round(double.Lerp((byte)(below >> shift), (byte)(above >> shift), place % 1)));
    }

    private static byte[] Chunk(ReadOnlySpan<byte> kind, byte[] data)
    {
        byte[] body = [.. kind, .. data];
        return [.. BigEndian(data.Length), .. body, .. BigEndian((int)Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(int value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
