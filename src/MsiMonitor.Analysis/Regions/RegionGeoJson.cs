using System.Text.Json;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Analysis.Regions;

/// <summary>Takes a polygon's point (u, v) to the pixel position (A u + B v + C, D u + E v + F).</summary>
internal sealed record Affine(double A, double B, double C, double D, double E, double F)
{
    public static Affine Identity { get; } = new(1, 0, 0, 0, 1, 0);

    public (double X, double Y) Apply(double u, double v) => ((A * u) + (B * v) + C, (D * u) + (E * v) + F);
}

/// <summary>Regions as GeoJSON polygons, as QuPath exports them. A polygon takes the pixels whose centres it holds.</summary>
internal static class RegionGeoJson
{
    private const int MaxMegabytes = 100;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 64 };

    public static RegionMap Read(string path, IReadOnlyList<Pixel> pixels, Affine affine)
    {
        var text = InputFile.ReadText(path, MaxMegabytes);
        var (map, rows) = (new RegionMap(path), pixels.ToLookup(pixel => pixel.Y));
        try
        {
            using var json = JsonDocument.Parse(text, Lenient);
            foreach (var (index, feature) in Features(json.RootElement).Index())
            {
                foreach (var polygon in Polygons(Member(feature, "geometry") ?? feature))
                {
                    var rings = polygon.EnumerateArray().Select(ring => Points(ring, affine)).ToArray();
                    Fill(map, map.Declare(NameOf(feature) ?? FormattableString.Invariant($"region {index + 1}")), rings, rows);
                }
            }
        }
        catch (JsonException problem)
        {
            var cause = string.IsNullOrWhiteSpace(text) ? "the file is empty"
                : problem.Message.Contains("depth", StringComparison.Ordinal) ? $"it exceeds the limit of {Lenient.MaxDepth} levels"
                : $"on line {problem.LineNumber + 1} it is not valid JSON";
            throw new UnusableInputException(path, cause, problem);
        }
        catch (Exception problem) when (problem is InvalidOperationException or IndexOutOfRangeException or FormatException)
        {
            throw new UnusableInputException(path, "a polygon's coordinates are not lists of [x, y] points", problem);
        }

        return map.Names.Count > 0 ? map : throw new UnusableInputException(path, "it holds no Polygon or MultiPolygon");
    }

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } found && found.TryGetProperty(name, out var member) ? member : null;

    private static JsonElement[] Features(JsonElement root) =>
        (Member(root, "features") ?? root) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [root];

    private static IEnumerable<JsonElement> Polygons(JsonElement shape) =>
        (Member(shape, "type")?.ToString(), Member(shape, "coordinates") ?? Member(shape, "geometries")) switch
        {
            ("Polygon", { } polygon) => [polygon],
            ("MultiPolygon", { } several) => several.EnumerateArray(),
            ("GeometryCollection", { } shapes) => shapes.EnumerateArray().SelectMany(Polygons),
            _ => [],
        };

    /// <summary>The class comes first, so that all of a slide's "Tumor" annotations make one region.</summary>
    private static string? NameOf(JsonElement feature)
    {
        var properties = Member(feature, "properties");
        var kind = Member(properties, "classification");
        JsonElement?[] names =
            [Member(kind, "name"), Member(kind, "names"), kind, Member(properties, "name"), Member(properties, "region")];
        return names.Select(Text).FirstOrDefault(name => name.Length > 0);
    }

    /// <summary>A derived class is a list of names, which QuPath shows as "Tumor: Positive".</summary>
    private static string Text(JsonElement? name) => name switch
    {
        { ValueKind: JsonValueKind.String or JsonValueKind.Number } text => text.ToString().Trim(),
        { ValueKind: JsonValueKind.Array } parts => string.Join(": ", parts.EnumerateArray()),
        _ => "",
    };

    private static (double X, double Y)[] Points(JsonElement ring, Affine affine) =>
        [.. ring.EnumerateArray().Select(point => affine.Apply(point[0].GetDouble(), point[1].GetDouble()))];

    /// <summary>By the even-odd rule, which makes inner rings holes. Of two polygons with a common edge, one takes its pixels.</summary>
    private static void Fill(RegionMap map, string name, (double X, double Y)[][] rings, ILookup<int, Pixel> rows)
    {
        var edges = rings.SelectMany(ring => ring.Select((point, i) => (From: point, To: ring[(i + 1) % ring.Length]))).ToArray();
        foreach (var row in rows)
        {
            var crossings = edges.Where(edge => (edge.From.Y <= row.Key) != (edge.To.Y <= row.Key))
                .Select(edge => double.Lerp(edge.From.X, edge.To.X, (row.Key - edge.From.Y) / (edge.To.Y - edge.From.Y)))
                .ToArray();
            foreach (var pixel in crossings.Length == 0 ? [] : row.Where(pixel => crossings.Count(x => x <= pixel.X) % 2 == 1))
            {
                map.Add(pixel, name);
            }
        }
    }
}
