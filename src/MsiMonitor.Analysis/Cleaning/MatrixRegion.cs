using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Cleaning;

/// <summary>The pixels beside the section, which hold matrix alone.</summary>
/// <param name="Origin">How they were chosen, as a phrase that follows "pixels".</param>
/// <param name="IsMatrix">For each row of the table.</param>
internal sealed record MatrixRegion(string Origin, bool[] IsMatrix)
{
    private const string Name = "matrix";

    /// <summary>The corner triangles of each run's bounding box.</summary>
    /// <param name="legs">None for the default, one for all corners, or top left, top right, bottom left and bottom right.</param>
    public static MatrixRegion Corners(FeatureTable table, params CornerLegs[] legs) =>
        new("in the corners", [.. table.Runs.SelectMany(run => InCorners(table, run, legs))]);

    /// <summary>The background, as the model of the section labels it. Null if that is none of the pixels, or all.</summary>
    /// <param name="isBackground">For each row of the table.</param>
    public static MatrixRegion? Background(bool[] isBackground) =>
        isBackground.Contains(true) && isBackground.Contains(false) ? new("found beside the tissue", isBackground) : null;

    /// <summary>The pixels of a CSV file with the columns x and y. If it names several regions, those of the one called matrix.</summary>
    /// <exception cref="UnusableInputException">The file is not such a list.</exception>
    public static MatrixRegion Read(FeatureTable table, string path)
    {
        var regions = RegionCsv.Read(path, Name).ToLookup(entry => entry.Region, entry => entry.Pixel, StringComparer.OrdinalIgnoreCase);
        HashSet<Pixel> pixels = regions.Count <= 1 ? [.. regions.SelectMany(region => region)]
            : regions.Contains(Name) ? [.. regions[Name]]
            : throw new UnusableInputException(path, $"it has {regions.Count} regions and none is called {Name}");
        return new MatrixRegion($"listed in {Path.GetFileName(path)}", Array.ConvertAll(table.Pixels, pixels.Contains));
    }

    private static IEnumerable<bool> InCorners(FeatureTable table, TableRun run, CornerLegs[] legs)
    {
        var pixels = new ArraySegment<Pixel>(table.Pixels, run.FirstRow, run.Rows);
        var corners = new CornerTriangles(
            new Pixel(pixels.Min(pixel => pixel.X), pixels.Min(pixel => pixel.Y)),
            new Pixel(pixels.Max(pixel => pixel.X), pixels.Max(pixel => pixel.Y)));
        CornerLegs Legs(int corner) => legs[corner % legs.Length];
        if (legs is not [])
        {
            corners = corners with { TopLeft = Legs(0), TopRight = Legs(1), BottomLeft = Legs(2), BottomRight = Legs(3) };
        }

        return pixels.Select(corners.Contains);
    }
}
