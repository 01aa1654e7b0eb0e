using System.IO.Compression;
using System.Text.Json;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Features;

/// <summary><c>clean</c> and the report take their background from the checks.</summary>
public sealed class BackgroundTests : IDisposable
{
    private const int Side = 48;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>A disc of radius 16 holds 797 pixels. Beside it, the first two of its eight ions and the others take a factor.</summary>
    [Theory]
    [InlineData(4, 0.02, 6, "Removed 2 features")]
    [InlineData(0.1, 0.1, 8, "The background is dimmer")]
    [InlineData(0, 0, 8, "The background is empty")]
    public async Task Auto_drops_the_background_but_removes_features_only_if_it_has_its_own(
        double matrix, double others, int features, string summary)
    {
        var random = new Random(1);
        double Intensity(int x, int y, int ion) => 100 * (1 + (0.1 * random.NextDouble()))
            * (double.Hypot(x - 24, y - 24) <= 16 ? 1 + (0.3 * Math.Sin((x / 5.0) + (y / 7.0) + ion)) : ion < 2 ? matrix : others);
        File.WriteAllLines(_folder["disc.csv"], Enumerable.Range(0, Side * Side).Select(i => (X: i % Side, Y: i / Side))
            .Select(at => $"{at.X},{at.Y},{string.Join(',', Enumerable.Range(0, 8).Select(ion => Intensity(at.X, at.Y, ion)))}")
            .Prepend("x,y,610,620,630,640,650,660,670,680"));

        var result = await CleanAsync(_folder["disc.csv"]);

        Assert.Equal(features, result.GetProperty("features").GetInt32());
        Assert.InRange(result.GetProperty("pixels").GetInt32(), 750, 850);
        Assert.StartsWith(summary, result.GetProperty("steps")[0].GetProperty("summary").GetString());
    }

    [SkippableFact]
    public async Task Check_clean_and_the_report_find_the_same_bare_matrix_round_a_real_bladder()
    {
        var source = Prerequisite.SharedData("survey/maldi-bladder.csv.gz");
        using (var packed = new GZipStream(File.OpenRead(source), CompressionMode.Decompress))
        using (var plain = File.Create(_folder["bladder.csv"]))
        {
            packed.CopyTo(plain);
        }

        var check = (await CommandResult.RunAsync("check", _folder["bladder.csv"], "--json")).Json;
        var cleaned = await CleanAsync(_folder["bladder.csv"]);
        await CommandResult.RunAsync("report", _folder["bladder.csv"], "--out", _folder["report"]);

        var (all, tissue) = (check.GetProperty("spectra").GetInt32(), cleaned.GetProperty("pixels").GetInt32());
        Assert.InRange(tissue, 0.2 * all, 0.9 * all);
        Assert.Equal(check.GetProperty("overall").GetProperty("tissueShare").GetDouble(), (double)tissue / all, tolerance: 0.01);
        Assert.Equal(all - tissue, File.ReadLines(_folder["report/pixels.csv"]).Count(line => line.EndsWith(",background")));
    }

    private async Task<JsonElement> CleanAsync(string run) => (await CommandResult.RunAsync(
        "clean", run, "--matrix-region", "auto", "--drop-matrix-pixels", "--out", _folder["clean.csv"], "--json")).Json;
}
