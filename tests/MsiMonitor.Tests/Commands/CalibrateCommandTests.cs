using System.Text;
using System.Text.Json;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Commands;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    // Ten images of one pattern, each less noisy than the last, and rated accordingly.
    public CalibrateCommandTests()
    {
        var random = new Random(3);
        for (var image = 0; image < 10; image++)
        {
            File.WriteAllLines(_folder[$"ion{image}.csv"], Enumerable.Range(0, 24).Select(y => string.Join(
                ',', Enumerable.Range(0, 24).Select(x => ((((x / 8) + (y / 8)) % 2) * 12 * image) + random.Next(100)))));
        }
    }

    private static IEnumerable<(int Left, int Right)> Pairs =>
        from left in Enumerable.Range(0, 10) from right in Enumerable.Range(0, left) select (left, right);

    private static string Plain => "left,right,rating\n" + string.Concat(Pairs.Select(p => $"ion{p.Left}.csv,ion{p.Right}.csv,{p.Right - p.Left}\n"));

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task The_expert_ratings_give_the_published_agreement_and_the_shipped_model()
    {
        var data = Prerequisite.SharedData("expert-ratings");

        var result = (await CommandResult.RunAsync(
            "calibrate", "--images", $"{data}/images", "--pairs", $"{data}/pairs.csv", "--out", _folder["model.json"], "--json")).Json;

        var measures = result.GetProperty("measures").EnumerateArray().ToDictionary(measure => measure.GetProperty("name").GetString()!);
        Assert.Equal(0.506, result.GetProperty("krippendorffAlpha").GetDouble(), 5e-4);

        // Table 2 of Palmer et al. 2015, which has about twice as many pairs.
        Assert.Equal(0.74, R(measures["madStd11"]), 0.02);
        Assert.Equal(0.71, R(measures["madStd21"]), 0.02);
        Assert.Equal(-0.58, R(measures["spatialChaos"]), 0.02);
        Assert.InRange(R(result.GetProperty("crossValidated")), R(measures["madStd11"]) + 0.03, R(result.GetProperty("fitted")));
        Assert.InRange(R(result.GetProperty("crossValidated")), 0.78, 1);

        var shipped = Path.Combine(Prerequisite.RepositoryRoot, "src", "MsiMonitor.Analysis", "Calibration", "quality-model.json");
        Assert.Equal(File.ReadAllLines(shipped), File.ReadAllLines(_folder["model.json"]));
    }

    [Fact]
    public async Task A_lab_fits_its_own_model_and_scores_with_it()
    {
        var fit = await CalibrateAsync(Plain, "--out", _folder["model.json"]);
        var scores = await CommandResult.RunAsync("score", _folder["ion?.csv"], "--model", _folder["model.json"], "--json");

        Assert.Contains("45 pairs of 10 images", fit.Output);
        Assert.Matches(@"quality, images left out +0\.9", fit.Output);
        var qualities = scores.Json.EnumerateArray().Select(row => row.GetProperty("quality").GetDouble()).ToList();
        Assert.Equal(0, qualities[0]);
        Assert.InRange(qualities[4], 25, 75);
        Assert.Equal(75, qualities[^3..].Max(), 1e-6);
    }

    [Fact]
    public async Task Pairs_from_a_spreadsheet_with_each_raters_column_give_the_same_fit()
    {
        var rows = Pairs.Select(p => $"ion{p.Right};ION{p.Left};{p.Right - p.Left + 1},0;;{p.Right - p.Left - 1},0;TRUE\r\n");
        File.WriteAllText(_folder["sheet.txt"], "Survey\r\nRight;Left;Rating 1;Rating 2;Rating 3;HighAgreement\r\n" + string.Concat(rows), Encoding.Unicode);

        var sheet = (await CommandResult.RunAsync("calibrate", "--images", _folder.Path, "--pairs", _folder["sheet.txt"], "--json")).Json;
        var plain = (await CalibrateAsync(Plain, "--json")).Json;

        Assert.Equal(R(plain.GetProperty("fitted")), R(sheet.GetProperty("fitted")), 1e-12);
        Assert.Equal(45, sheet.GetProperty("fitted").GetProperty("highAgreement").GetProperty("pairs").GetInt32());
        Assert.InRange(sheet.GetProperty("krippendorffAlpha").GetDouble(), 0.5, 0.9);
        Assert.Equal(JsonValueKind.Null, plain.GetProperty("krippendorffAlpha").ValueKind);
    }

    [Fact]
    public async Task An_image_without_a_score_is_left_out_and_named()
    {
        File.WriteAllText(_folder["ion4.csv"], "5,5\n5,5\n");

        var result = (await CalibrateAsync(Plain, "--json")).Json;

        Assert.Contains("ion4.csv", result.GetProperty("notes")[0].GetString());
        Assert.Equal(36, result.GetProperty("fitted").GetProperty("all").GetProperty("pairs").GetInt32());
    }

    [Theory]
    [InlineData("a,b\n1,2", "left and right")]
    [InlineData("left,right,mark\nion1,ion2,1", "rating")]
    [InlineData("left,right,rating\nion1,ion77,1", "on line 2, the image \"ion77\" is not in")]
    [InlineData("left,right,rating\nion1,ion1.csv,1", "paired with itself")]
    [InlineData("left,right,rating\nion1,ion2,good", "not a number")]
    [InlineData("left,right,rating\nion1,ion2,", "no rating")]
    [InlineData("left,right,rating\nion1,ion2,1e200", "beyond")]
    [InlineData("left,right,rating\nion1,ion2,0,5", "more cells")]
    [InlineData("left,right,rating\nion1,ion2,1", "at least 20 pairs among 8 images")]
    [InlineData("left,right,rating\n", "there are 0 among 0")]
    public async Task Unusable_pairs_exit_3_with_the_file_and_the_cause(string pairs, string cause)
    {
        var result = await CalibrateAsync(pairs);

        Assert.Equal(3, result.ExitCode);
        Assert.StartsWith(_folder["pairs.csv"], result.Error);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task Ratings_that_are_all_zero_fit_no_model()
    {
        var result = await CalibrateAsync("left,right,rating\n" + string.Concat(Pairs.Select(p => $"ion{p.Left},ion{p.Right},0\n")));

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("do not differ", result.Error);
    }

    [Fact]
    public async Task The_model_never_replaces_an_input()
    {
        var result = await CalibrateAsync(Plain, "--out", _folder["pairs.csv"]);

        Assert.Equal(3, result.ExitCode);
        Assert.Equal(Plain, File.ReadAllText(_folder["pairs.csv"]));
    }

    private static double R(JsonElement measure) => measure.GetProperty("all").GetProperty("r").GetDouble();

    private Task<CommandResult> CalibrateAsync(string pairs, params string[] options)
    {
        File.WriteAllText(_folder["pairs.csv"], pairs);
        return CommandResult.RunAsync(["calibrate", "--images", _folder.Path, "--pairs", _folder["pairs.csv"], .. options]);
    }
}
