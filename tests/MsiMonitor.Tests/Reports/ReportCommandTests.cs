using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using MsiMonitor.Reports;
using MsiMonitor.Reports.Output;
using MsiMonitor.Service;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reports;

public sealed class ReportCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_faulty_run_gets_the_verdict_of_check_every_section_and_the_same_report_twice()
    {
        Acquisition.WriteTiles(_folder["run"], 1, 20);
        Acquisition.WriteTiles(_folder["run"], 21, 24, isLaserOff: true);

        var (page, json) = await ReportAsync(_folder["run"]);
        var (_, again) = await ReportAsync(_folder["run"]);

        Assert.Equal("fail", json.GetProperty("verdict").GetString());
        Assert.Contains("serious fault: dropout", page);
        Assert.Equal(["controlCharts"], NotComputed(json));
        Assert.Equal(json.GetProperty("runs").GetRawText(), again.GetProperty("runs").GetRawText());
        Assert.Equal(Regex.Count(page, "<figure"), Regex.Count(page, @"<figcaption><b>[^<]+</b>[^<]+\.</figcaption>"));
        Assert.Equal((24 * Acquisition.Width) + 1, File.ReadAllLines(_folder["out/pixels.csv"]).Length);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_folder["run/brain.tile1.ibd"]))), page);
        Assert.Contains("the p-values only describe them", page);
        var charts = Regex.Matches(WebUtility.HtmlDecode(page), @"svg\+xml;base64,([^""]+)");
        Assert.NotEmpty(charts);
        Assert.All(charts, chart => XElement.Load(new MemoryStream(Convert.FromBase64String(chart.Groups[1].Value))));
    }

    [Fact]
    public async Task An_ion_that_follows_the_raster_is_marked_and_no_other()
    {
        var random = new Random(1);
        double[] byLine = [.. Enumerable.Range(0, 64).Select(_ => 0.2 + (2 * random.NextDouble()))];
        double Intensity(int x, int y, int ion) =>
            100 * (1 + (0.2 * random.NextDouble())) * (ion == 3 ? byLine[y] : 2 + Math.Sin((x / 5.0) + (y / 6.0) + ion));
        File.WriteAllLines(_folder["a.csv"], Enumerable.Range(0, 64 * 64).Select(i => (X: i % 64, Y: i / 64))
            .Select(at => $"{at.X},{at.Y},{string.Join(',', Enumerable.Range(0, 8).Select(ion => Intensity(at.X, at.Y, ion)))}")
            .Prepend("x,y,610,620,630,640,650,660,670,680"));

        var (page, _) = await ReportAsync(_folder["a.csv"]);

        Assert.Equal(["640.0000"], Regex.Matches(page, @"([\d.]+) \(follows the raster\)").Select(mark => mark.Groups[1].Value).Distinct());
        Assert.Equal("00010000", string.Concat(File.ReadLines(_folder["out/features.csv"]).Skip(1).Select(line => line[^1])));
        Assert.Matches(@"follow the raster[^.]*m/z\s+640\.00", (await CommandResult.RunAsync("check", _folder["a.csv"])).Output);
    }

    [Fact]
    public async Task Four_pixels_get_a_report_that_says_why_sections_are_missing_and_shows_names_as_text()
    {
        var name = OperatingSystem.IsWindows() ? "a&lt;b" : "<b>&lt;";
        File.WriteAllText(_folder[$"{name}.csv"], "x,y,100,200\n1,1,5,0\n2,1,6,0\n1,2,7,0\n2,2,0,0\n");

        var (page, json) = await ReportAsync(_folder[$"{name}.csv"]);

        Assert.Contains("regions", NotComputed(json));
        Assert.Contains("so that says little", page);
        Assert.DoesNotContain("internal error", page);
        Assert.DoesNotContain(name, page);
        Assert.DoesNotContain("NaN", Regex.Replace(page, "src=\"[^\"]*\"", ""));
    }

    [Fact]
    public async Task A_report_leaves_no_table_of_an_earlier_one_and_says_that_a_lone_region_is_not_used()
    {
        File.WriteAllText(_folder["a.csv"], "x,y,100,200\n1,1,5,1\n2,1,6,2\n1,2,7,1\n2,2,3,4\n");
        File.WriteAllText(_folder["one.csv"], "x,y,region\n1,1,core\n2,1,core\n");
        var (both, _) = await ReportAsync(_folder["a.csv"], _folder["a.csv"]);
        File.WriteAllText(_folder["out/notes.csv"], "");

        var (page, _) = await ReportAsync(_folder["a.csv"], "--regions", _folder["one.csv"]);

        Assert.Contains("Components mean nothing in 8 pixels", both);
        Assert.Contains("a comparison takes at least two", page);
        Assert.Equal(
            ["msi-monitor.obo", "notes.csv", "pixels.csv", "report.html", "report.json", "run.mzQC"],
            Directory.GetFiles(_folder["out"]).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Several_runs_share_one_model_whose_maps_stand_side_by_side()
    {
        var (page, json) =
            await ReportAsync(Acquisition.WriteWhole(_folder["a.imzML"], 10), Acquisition.WriteWhole(_folder["b.imzML"], 14));

        Assert.Matches(
            @"Component 1 in a</b>[^\n]*\n<figure[^\n]*\n[^\n]*\n[^\n]*\n<figcaption><b>Component 1 in b", page.ReplaceLineEndings("\n"));
        Assert.Equal(2, Regex.Count(page[..page.IndexOf("<article", StringComparison.Ordinal)], "class=\"verdict"));
        Assert.Equal(2, json.GetProperty("sections").GetProperty("mcr").GetProperty("data").GetProperty("runs").GetArrayLength());
        Assert.Equal((24 * Acquisition.Width) + 1, File.ReadAllLines(_folder["out/mcr-pixels.csv"]).Length);
    }

    [Fact]
    public void A_joint_model_alone_has_the_names_that_it_is_given_and_no_verdict()
    {
        var inputs = new[] { "Monday", "Tuesday" }.Select((name, i) =>
        {
            var path = Acquisition.WriteWhole(_folder[$"{i}.imzML"], 10);
            return new ReportInput(() => RunFiles.Open(path), [path]) { Name = name };
        });

        var report = ReportBuilder.BuildJoint(new([.. inputs], "1.0", DateTimeOffset.UnixEpoch), "Two days", CancellationToken.None);
        ReportFiles.Write(_folder["out"], report, JsonConventions.Options);

        Assert.Null(report.Verdict);
        Assert.Contains("Component 1 in Tuesday", File.ReadAllText(_folder["out/report.html"]));
    }

    [Fact]
    public async Task A_reference_without_its_scale_gives_no_misfit_since_that_would_always_be_one()
    {
        File.WriteAllText(_folder["a.csv"], "x,y,100,200,300\n1,1,50,10,9\n2,1,60,20,8\n1,2,70,10,7\n2,2,30,40,6\n");
        File.WriteAllText(_folder["model.csv"], "mz,c1\n100,6\n200,3\n300,1\n");

        var (page, json) = await ReportAsync(_folder["a.csv"], "--reference", _folder["model.csv"]);

        var test = json.GetProperty("runs")[0].GetProperty("sections").GetProperty("reference").GetProperty("data");
        Assert.Equal(JsonValueKind.Null, test.GetProperty("chi2PerDf").ValueKind);
        Assert.Contains("lacks its spectra.json", page);
    }

    [Theory]
    [InlineData("--regions", "missing.csv")]
    [InlineData("--reference", "missing.csv")]
    [InlineData("missing.imzML")]
    public async Task An_input_that_cannot_be_read_is_named_and_nothing_is_written(params string[] more)
    {
        var run = Acquisition.WriteWhole(_folder["a.imzML"], 2);

        var result = await CommandResult.RunAsync(["report", run, .. more[..^1], _folder[more[^1]], "--out", _folder["out"]]);

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(more[^1], result.Error);
        Assert.False(File.Exists(_folder["out/report.html"]));
    }

    [SkippableFact]
    public async Task The_mzQC_file_fits_the_standards_schema_and_defines_its_own_terms()
    {
        var schema = await NJsonSchema.JsonSchema.FromFileAsync(Prerequisite.SharedData("reference/mzqc_schema.json"));
        await ReportAsync(Acquisition.WriteWhole(_folder["a b.imzML"], 10));
        var text = File.ReadAllText(_folder["out/run.mzQC"]);

        Assert.Empty(schema.Validate(text));
        Assert.NotEmpty(schema.Validate(text.Replace("\"accession\"", "\"other\"")));
        Assert.All(
            Regex.Matches(text, @"MSIMON:\d+"), term => Assert.Contains($"id: {term}\n", File.ReadAllText(_folder["out/msi-monitor.obo"])));
    }

    private static string[] NotComputed(JsonElement json) =>
    [
        .. json.GetProperty("runs")[0].GetProperty("sections").EnumerateObject()
            .Where(section => section.Value.GetProperty("notComputed").GetString() is not null).Select(section => section.Name),
    ];

    private async Task<(string Page, JsonElement Json)> ReportAsync(params string[] runs)
    {
        var result = await CommandResult.RunAsync(["report", .. runs, "--out", _folder["out"]]);
        Assert.True(result.ExitCode == 0, result.Error);
        return (File.ReadAllText(_folder["out/report.html"]),
            JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(_folder["out/report.json"])));
    }
}
