using System.CommandLine;
using System.Globalization;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options that name a file of regions.</summary>
internal sealed class RegionArguments
{
    private readonly Option<string> _regions = new("--regions")
    {
        HelpName = "FILE",
        Description = "CSV with the columns x, y and region, or GeoJSON polygons. Without it, the run's own acquisition regions.",
    };

    private readonly Option<string> _affine = new("--affine")
    {
        HelpName = "A,B,C,D,E,F",
        Description = "Takes a polygon's point (u, v) to the pixel (A u + B v + C, D u + E v + F).",
    };

    public Option[] Options => [_regions, _affine];

    public string? PathIn(ParseResult invocation) => invocation.GetValue(_regions);

    /// <summary>Null if no file is named.</summary>
    public RegionMap? Read(ParseResult invocation, IReadOnlyList<Pixel> pixels) => (PathIn(invocation), AffineIn(invocation)) switch
    {
        ({ } path, var affine) => RegionMap.Read(path, pixels, affine),
        (null, null) => null,
        _ => throw new UnusableInputException(_affine.Name, $"it applies to polygons, so add {_regions.Name} FILE.geojson"),
    };

    public Affine? AffineIn(ParseResult invocation) => invocation.GetValue(_affine)?.Split(',').Select(Number).ToArray() switch
    {
        null => null,
        [var a, var b, var c, var d, var e, var f] all when all.All(double.IsFinite) => new Affine(a, b, c, d, e, f),
        _ => throw new UnusableInputException(_affine.Name, "it takes six numbers with commas between them, such as 0.05,0,1,0,0.05,1"),
    };

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
