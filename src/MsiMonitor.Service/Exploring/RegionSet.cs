using System.Globalization;
using System.Text;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <param name="Spans">Stretches of raster lines, each as y, the first x and the last x.</param>
internal sealed record Region(string Name, int[][] Spans);

/// <summary>A run's regions.json: what people have marked on it. Every name here is part of the stored format.</summary>
internal sealed record RegionSet
{
    private const int MaxRegions = 64;
    private const int MaxNameLength = 80;
    private const long MaxPixels = 4_000_000;

    public int FormatVersion { get; init; } = DataFolder.FormatVersion;

    /// <summary>Counts the saves, so that one person's does not undo another's unseen.</summary>
    public int Revision { get; init; }

    public IReadOnlyList<Region> Regions { get; init; } = [];

    /// <summary>Along x and along y, for top left, top right, bottom left and bottom right. Null leaves them as configured.</summary>
    public double[]? CornerLegs { get; init; }

    /// <exception cref="UnusableInputException">The set could not be written as an unambiguous table.</exception>
    public void Validate()
    {
        Require(Regions is { Count: <= MaxRegions }, $"give a list of up to {MaxRegions}");
        Require(Regions.All(region => region?.Spans is not null), "each needs its spans");
        Require(Regions.All(IsWellNamed), $"a name has 1 to {MaxNameLength} characters on one line, and no space at its ends");
        Require(Regions.DistinctBy(region => Cell(region.Name)).Count() == Regions.Count, "two have the same name");

        var spans = Regions.SelectMany(region => region.Spans).ToArray();
        Require(spans.All(span => span is [_, var first, var last] && first <= last), "a span is [y, first x, last x]");
        Require(spans.Sum(span => 1L + span[2] - span[1]) <= MaxPixels, $"together they may hold {MaxPixels} pixels");
        spans = [.. spans.OrderBy(span => (span[0], span[1]))];
        Require(spans.Zip(spans.Skip(1)).All(pair => pair.First[0] != pair.Second[0] || pair.First[2] < pair.Second[1]),
            "a pixel is listed twice");
        Require(CornerLegs is null || (CornerLegs.Length == 8 && CornerLegs.All(leg => leg is >= 0 and <= int.MaxValue)),
            "cornerLegs takes eight lengths, none negative");
    }

    public void WriteCsv(Stream stream)
    {
        using var csv = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        csv.Write("x,y,region\n");
        foreach (var (name, spans) in Regions)
        {
            var cell = Cell(name);
            foreach (var span in spans)
            {
                for (long x = span[1]; x <= span[2]; x++)
                {
                    csv.Write(string.Create(CultureInfo.InvariantCulture, $"{x},{span[0]},{cell}\n"));
                }
            }
        }
    }

    private static bool IsWellNamed(Region region) =>
        region.Name is { Length: > 0 and <= MaxNameLength } name && name == name.Trim() && !name.Any(char.IsControl);

    /// <summary>An apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static string Cell(string name) => $"\"{(name[0] is '=' or '+' or '-' or '@' ? "'" : "")}{name.Replace("\"", "\"\"")}\"";

    private static void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new UnusableInputException("regions", cause);
        }
    }
}
