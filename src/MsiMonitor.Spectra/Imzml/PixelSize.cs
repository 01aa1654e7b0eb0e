namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// The side of a pixel. IMS:1000046 is a length today but was an area until 2017, when IMS:1000047 meant "image shape",
/// so a file that gives only the former needs a unit or the image's extent to tell which it means.
/// </summary>
internal static class PixelSize
{
    private const double Agreement = 0.1;

    public static double? InMicrons(ImzmlHeader header, NoteTally notes)
    {
        var fromExtent = Microns(header.Find(CvTerm.ExtentX)) / header.Find(CvTerm.PixelCountX)?.Number;
        fromExtent = fromExtent is > 0 and < double.PositiveInfinity ? fromExtent : null;
        var declared = header.Find(CvTerm.PixelSizeX);
        if (Microns(declared) is not { } size)
        {
            return fromExtent;
        }

        if (MicronsPer(declared?.Unit) is not null || header.Find(CvTerm.PixelSizeY)?.Number > 0 || Agrees(size))
        {
            return size;
        }

        if (Agrees(Math.Sqrt(size)))
        {
            return Math.Sqrt(size);
        }

        notes.Add(FormattableString.Invariant($"The pixel size {size} has no unit and may be a length or an area, so it is not used."));
        return null;

        bool Agrees(double side) => fromExtent is { } expected && Math.Abs(side - expected) <= Agreement * expected;
    }

    private static double? Microns(CvParam? length) =>
        length is { Number: > 0 and < double.PositiveInfinity } given ? given.Number * (MicronsPer(given.Unit) ?? 1) : null;

    private static double? MicronsPer(string? unit) => unit switch
    {
        "UO:0000008" => 1e6,
        "UO:0000015" => 1e4,
        "UO:0000016" => 1e3,
        "UO:0000017" => 1,
        "UO:0000018" => 1e-3,
        _ => null,
    };
}
