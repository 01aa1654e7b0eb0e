using System.Text.Json;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Tests.Images;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Commands;

public sealed class ScoreCommandTests : IDisposable
{
    private static readonly ReferenceImage Holed = ReferenceImage.All["holed"];

    private readonly TempFolder _folder = new();

    private static IEnumerable<(Pixel Pixel, double Value)> Measured =>
        Holed.Image.Values.Select((value, i) => (new Pixel(i % Holed.Image.Width, i / Holed.Image.Width), value))
            .Where(pixel => !double.IsNaN(pixel.value));

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task The_expert_rated_images_get_their_reference_scores()
    {
        var data = Prerequisite.SharedData("expert-ratings");
        var rows = File.ReadLines($"{data}/expected-scores.csv").Select(line => line.Split(',')).ToList();

        var result = await CommandResult.RunAsync(["score", .. rows[1..].Select(row => $"{data}/images/{row[0]}"), "--json"]);

        Assert.All(rows[1..], (row, index) => Assert.All(Enumerable.Range(1, 5), column =>
            Assert.Equal(double.Parse(row[column]), result.Json[index].GetProperty(rows[0][column]).GetDouble(), 1e-4)));
    }

    [Fact]
    public async Task Images_come_in_the_arguments_order_with_null_for_what_cannot_be_computed()
    {
        File.WriteAllLines(_folder["z.csv"], Holed.Rows);
        File.WriteAllText(_folder["a.csv"], "4,4\n4,4\n");

        var json = (await CommandResult.RunAsync("score", _folder["z.csv"], _folder["a.csv"], "--json")).Json;

        Assert.Equal(_folder["z.csv"], json[0].GetProperty("image").GetString());
        Assert.All(["madStd11", "spatialChaos", "levelSets", "moranI", "moranZ"], name =>
        {
            Assert.Equal(Holed.Scores[name]!.Value, json[0].GetProperty(name).GetDouble(), 1e-8);
            Assert.Equal(JsonValueKind.Null, json[1].GetProperty(name).ValueKind);
        });
    }

    [Fact]
    public async Task The_table_shows_names_as_they_are_and_explains_a_dash()
    {
        File.WriteAllText(_folder["[red]a.csv"], "4,4\n4,4\n");

        var result = await CommandResult.RunAsync("score", _folder["[red]a.csv"]);

        Assert.Contains("[red]a.csv", result.Output);
        Assert.Contains("not measurable", result.Output);
    }

    [Fact]
    public async Task An_mz_names_a_tables_column_and_one_that_matches_nothing_is_said_so()
    {
        File.WriteAllLines(_folder["run.csv"], ["x,y,760.585,500.1", .. Measured.Select(p => $"{p.Pixel.X},{p.Pixel.Y},{p.Value},1")]);

        var result = await CommandResult.RunAsync("score", _folder["run.csv"], "--mz", "761", "760.6", "--tolerance", "0.1 da", "--json");

        Assert.Contains("No column lies within 0.1 Da of m/z 761; the nearest is 760.585.", result.Error);
        Assert.Equal(JsonValueKind.Null, result.Json[0].GetProperty("moranI").ValueKind);
        Assert.Equal(760.585, result.Json[1].GetProperty("column").GetDouble());
        Assert.Equal(Holed.Scores["moranI"]!.Value, result.Json[1].GetProperty("moranI").GetDouble(), 1e-10);
    }

    [Fact]
    public async Task The_default_tolerance_takes_in_the_scatter_of_an_imzML_runs_masses()
    {
        var (random, spectrum) = (new Random(5), new Spectrum());
        using (var writer = new ImzmlWriter(_folder["run.imzML"], new RunHeader { Name = "run" }))
        {
            foreach (var (pixel, value) in Measured)
            {
                spectrum.Reset(2);
                (spectrum.Pixel, spectrum.Intensity[0], spectrum.Intensity[1]) = (pixel, value, random.Next(1, 500));
                (spectrum.Mz[0], spectrum.Mz[1]) = (699.98 + (0.04 * random.NextDouble()), 700.98 + (0.04 * random.NextDouble()));
                writer.Write(spectrum);
            }

            writer.Complete();
        }

        var result = await CommandResult.RunAsync("score", _folder["run.imzML"], "--mz", "700", "--mz", "900", "--json");

        Assert.Equal(Holed.Scores["moranI"]!.Value, result.Json[0].GetProperty("moranI").GetDouble(), 1e-10);
        Assert.StartsWith("No spectrum has a point within", result.Json[1].GetProperty("note").GetString());
    }

    [Theory]
    [InlineData("run.csv", "name the ions to score with --mz")]
    [InlineData(".", "it is a folder")]
    [InlineData("absent.csv", "no such file")]
    [InlineData("absent*.csv", "absent*.csv")]
    [InlineData("run.csv run.csv --mz 500", "one run at a time")]
    [InlineData("run.csv --mz 500,1", "'500,1' is not one")]
    [InlineData("run.csv --mz NaN", "'NaN' is not one")]
    [InlineData("run.csv --mz 500 --tolerance 10", "10ppm or 0.2Da")]
    [InlineData("run.csv --mz 500 --tolerance 0ppm", "10ppm or 0.2Da")]
    [InlineData("run.csv --tolerance 5ppm", "only to the ions that --mz names")]
    [InlineData("run.csv --mz 500 --model run.csv", "not a quality model")]
    public async Task Unusable_arguments_exit_3_with_the_cause(string arguments, string cause)
    {
        File.WriteAllText(_folder["run.csv"], "x,y,500\n1,1,7\n");

        var result = await CommandResult.RunAsync(["score", .. arguments.Split(' ').Select(a => a.EndsWith(".csv") ? _folder[a] : a)]);

        Assert.Equal((3, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error);
    }
}
