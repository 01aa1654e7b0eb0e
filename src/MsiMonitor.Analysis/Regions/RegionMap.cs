using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Analysis.Regions;

/// <summary>Which named region each pixel lies in.</summary>
/// <param name="source">Where the regions come from, for messages.</param>
internal sealed class RegionMap(string source)
{
    private readonly Dictionary<Pixel, string> _regions = [];
    private readonly HashSet<Pixel> _contested = [];
    private readonly SortedSet<string> _names = new(StringComparer.Ordinal);

    private RegionMap(string source, IEnumerable<(Pixel Pixel, string Region)> pixels)
        : this(source)
    {
        foreach (var (pixel, name) in pixels)
        {
            Add(pixel, name);
        }
    }

    public string Source => source;

    /// <summary>In ordinal order.</summary>
    public IReadOnlyCollection<string> Names => _names;

    /// <summary>How many pixels lie in exactly one region.</summary>
    public int Count => _regions.Count;

    /// <summary>How many were claimed by several regions, and so belong to none.</summary>
    public int Contested => _contested.Count;

    public string? this[Pixel pixel] => _regions.GetValueOrDefault(pixel);

    /// <summary>Reads CSV with the columns x, y and region, or GeoJSON, whose polygons pick from <paramref name="pixels"/>.</summary>
    /// <exception cref="UnusableInputException">The file is neither.</exception>
    public static RegionMap Read(string path, IReadOnlyList<Pixel> pixels, Affine? affine = null)
    {
        var isJson = Path.GetExtension(path).ToUpperInvariant() is ".GEOJSON" or ".JSON";
        var map = isJson ? RegionGeoJson.Read(path, pixels, affine ?? Affine.Identity)
            : affine is null ? new RegionMap(path, RegionCsv.Read(path))
            : throw new UnusableInputException(path, "it lists pixels, and an affine transform applies only to a .geojson file");
        TextDecoding.RequireLegible(path, map.Names);
        return map;
    }

    /// <summary>The regions that the instrument acquired one after another, or null if the run names none.</summary>
    public static RegionMap? OfAcquisition(FeatureTable table) => table.AcquisitionRegions is not { } numbers ? null : new(
        table.Runs[0].Header.Name,
        table.Pixels.Zip(numbers).Where(each => each.Second >= 0)
            .Select(each => (each.First, FormattableString.Invariant($"R{each.Second:00}"))));

    /// <summary>Names a region, which may yet turn out to have no pixel. Returns the one copy of its name that is kept.</summary>
    public string Declare(string name) => _names.Add(name) || !_names.TryGetValue(name, out var known) ? name : known;

    public void Add(Pixel pixel, string name)
    {
        name = Declare(name);
        if (!_contested.Contains(pixel) && !_regions.TryAdd(pixel, name) && _regions[pixel] != name)
        {
            _regions.Remove(pixel);
            _contested.Add(pixel);
        }
    }
}
