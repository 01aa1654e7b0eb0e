using System.Text;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Bruker;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Regions;

public sealed class CompareCommandTests : IDisposable
{
    private static readonly Pixel[] Pixels = Sections.Grid(12, 10);

    private readonly TempFolder _folder = new();

    public CompareCommandTests()
    {
        var table = Sections.Fields(Pixels, 3, 1, (pixel, feature) => feature == 0 && pixel.X >= 6 ? 8 : 0);
        var rows = Pixels.Select((pixel, row) => $"{pixel.X},{pixel.Y},{table[row, 0]},{table[row, 1]},{table[row, 2]}");
        File.WriteAllLines(_folder["run.csv"], rows.Prepend("x,y,500,501,502"));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_effect_is_the_later_name_less_the_earlier_however_the_regions_were_saved()
    {
        var rows = Pixels.Select(pixel => $"{(pixel.X < 6 ? "zone" : "Área")};{pixel.Y};{pixel.X}");
        File.WriteAllLines(_folder["regions.csv"], ["# drawn today", "Region;Y;X", .. rows], Encoding.Unicode);

        var result = await CompareAsync("--regions", _folder["regions.csv"], "--normalize", "none", "--transform", "none", "--json");

        Assert.Equal(["zone", "Área"], result.Json.GetProperty("regions").EnumerateArray().Select(r => r.GetProperty("name").GetString()));
        Assert.Equal(8, result.Json.GetProperty("features")[0].GetProperty("effect").GetDouble(), 1.0);
    }

    [Fact]
    public async Task Three_regions_get_contrasts_and_their_names_stay_text()
    {
        string[] names = ["=1+1", "[red]b", "\"c, d\""];
        File.WriteAllLines(_folder["regions.csv"], Pixels.Select(pixel => $"{pixel.X},{pixel.Y},{names[pixel.X / 4]}").Prepend("x,y,region"));

        var result = await CompareAsync("--regions", _folder["regions.csv"], "--out", _folder["out.csv"]);

        Assert.Contains("[red]b (40 pixels)", result.Output);
        var lines = File.ReadAllLines(_folder["out.csv"]);
        Assert.Equal(4, lines.Length);
        Assert.Contains(",mean =1+1,mean [red]b,\"mean c, d\",calibratedEffect [red]b - =1+1,", lines[0]);
    }

    [Fact]
    public void Polygons_take_the_pixel_centres_within_them_after_the_affine_transform()
    {
        File.WriteAllText(_folder["slide.geojson"], """
            {"type": "FeatureCollection", "features": [
              {"properties": {"name": "first", "classification": {"name": "Tumor"}}, "geometry": {"type": "Polygon", "coordinates": [
                [[5, 5], [55, 5], [55, 45], [5, 45], [5, 5]], [[15, 15], [25, 15], [25, 25], [15, 25], [15, 15]]]}},
              {"properties": null, "geometry": {"type": "MultiPolygon", "coordinates": [[[[65, -5], [105, -5], [65, 42]]]]}},
              {"geometry": {"type": "Point", "coordinates": [1, 1]}}]}
            """);

        var map = RegionMap.Read(_folder["slide.geojson"], Pixels, new Affine(0.1, 0, 1, 0, 0.1, 0));

        // A block of 5 x 4 less one pixel, and a triangle with lines of 4, 3, 2 and 1.
        Assert.Equal([("Tumor", 19), ("region 2", 10)], map.Names.Select(name => (name, Pixels.Count(pixel => map[pixel] == name))));
        Assert.Equal(("Tumor", null), (map[new(2, 2)], map[new(3, 2)]));
    }

    [Theory]
    [InlineData("""{"classification": {"names": ["Tumor", "Positive"]}}""", "Tumor: Positive")]
    [InlineData("""{"classification": "Stroma", "name": "first"}""", "Stroma")]
    [InlineData("""{"classification": {"name": null}, "name": "first"}""", "first")]
    [InlineData("""{"region": 7}""", "7")]
    public void Polygons_are_found_in_collections_and_named_in_any_usual_way(string properties, string name)
    {
        File.WriteAllText(_folder["slide.geojson"], $$"""
            {"properties": {{properties}}, "geometry": {"type": "GeometryCollection", "geometries": [
              {"type": "Point", "coordinates": [1, 1]}, {"type": "Polygon", "coordinates": [[[0.5, 0.5], [2.5, 0.5], [2.5, 3.5], [0.5, 3.5]]]}] } }
            """);

        var map = RegionMap.Read(_folder["slide.geojson"], Pixels);

        Assert.Equal((name, 6), (map.Names.Single(), map.Count));
        File.Open(_folder["slide.geojson"], FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
    }

    [Fact]
    public async Task A_peak_table_loses_columns_only_if_that_is_asked_for()
    {
        File.WriteAllLines(_folder["regions.csv"], Pixels.Select(pixel => $"{pixel.X},{pixel.Y},{pixel.X / 6}").Prepend("x,y,region"));

        var result = await CompareAsync("--regions", _folder["regions.csv"], "--max-features", "2", "--align-masses", "--json");

        Assert.Equal(2, result.Json.GetProperty("features").GetArrayLength());
        Assert.All(["weaker than the strongest 2", "none were aligned"], note => Assert.Contains(note, result.Output));
        Assert.Contains("no feature is in 121 pixels", (await CompareAsync("--regions", _folder["regions.csv"], "--min-pixels", "121")).Error);
    }

    [Fact]
    public async Task Without_a_file_the_acquisitions_own_regions_are_compared()
    {
        using var writer = new BrukerWriter(_folder["two.d"]);
        foreach (var (i, pixel) in Pixels.Index())
        {
            writer.AddLines(pixel.X, pixel.Y, [400, 500], [100 + (i * 7 % 11), 200 + (i * 5 % 13)], region: pixel.Y / 5);
        }

        writer.Finish();
        var result = await CommandResult.RunAsync("compare", _folder["two.d"]);

        Assert.All(["R00 (60 pixels), R01 (60 pixels)", "regions of under 100 pixels"], text => Assert.Contains(text, result.Output));
    }

    [Theory]
    [InlineData("regions.csv", "x,y,region\n1.5,2,a", "line 2")]
    [InlineData("regions.csv", "x,y,region\n#REF!,2,a", "line 2")]
    [InlineData("regions.csv", "x,y,region\n1,2,Cortex\n2,2,cortex", "only in letter case")]
    [InlineData("regions.csv", "x,y,region\n1,2,a,b", "more cells")]
    [InlineData("regions.csv", "x,y,region\n100,200,a\n100,201,b", "not in the run")]
    [InlineData("regions.geojson", "{\"type\": \"Polygon\", \"coordinates\": [[[1]]]}", "[x, y] points")]
    [InlineData("regions.geojson", "{\n\"type\"", "line 2")]
    [InlineData("regions.geojson", "[] // none yet", "no Polygon")]
    public async Task Unusable_regions_get_one_sentence_with_the_file_and_the_cause(string name, string text, string cause)
    {
        File.WriteAllText(_folder[name], text);

        var result = await CompareAsync("--regions", _folder[name]);

        Assert.Equal(3, result.ExitCode);
        Assert.All([name, cause], part => Assert.Contains(part, result.Error));
    }

    [Fact]
    public async Task The_output_never_replaces_an_input()
    {
        File.WriteAllLines(_folder["regions.csv"], Pixels.Select(pixel => $"{pixel.X},{pixel.Y},{pixel.X / 6}").Prepend("x,y,region"));

        Assert.Equal(3, (await CompareAsync("--regions", _folder["regions.csv"], "--out", _folder["run.csv"])).ExitCode);
        Assert.Equal(3, (await CompareAsync("--regions", _folder["regions.csv"], "--out", _folder["regions.csv"])).ExitCode);
    }

    private Task<CommandResult> CompareAsync(params string[] args) => CommandResult.RunAsync(["compare", _folder["run.csv"], .. args]);
}
