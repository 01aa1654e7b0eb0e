using System.Text.Json.Nodes;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Analysis.Regions.Field;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Regions;

/// <summary>Against R's spdep and spatialreg, and dense algebra in R, on an irregular section. See Reference/generate.R.</summary>
public sealed class ReferenceTests
{
    private static readonly string Folder = Path.Combine(Prerequisite.RepositoryRoot, "tests", "MsiMonitor.Tests", "Regions", "Reference");
    private static readonly JsonNode Expected = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "expected.json")));
    private static readonly string[][] Rows = [.. File.ReadLines(Path.Combine(Folder, "pixels.csv")).Skip(1).Select(line => line.Split(','))];
    private static readonly Pixel[] Pixels = [.. Rows.Select(row => new Pixel(int.Parse(row[0]), int.Parse(row[1])))];
    private static readonly FeatureTable Table = Sections.Table(Pixels, 5, (row, feature) => double.Parse(Rows[row][3 + feature]));

    [Theory]
    [InlineData("two", 0)]
    [InlineData("two", 1)]
    [InlineData("two", 2)]
    [InlineData("three", 0)]
    [InlineData("three", 2)]
    public void Car_and_the_t_test_agree_with_R(string regions, int fit)
    {
        var distance = (int)Expected[regions][0]["car"][fit]["distance"];

        var result = RegionComparison.Run(Table, Map(regions), Sections.Raw with { Distance = distance });

        Assert.All(result.Features, (feature, i) =>
        {
            var car = Expected[regions][i]["car"][fit];
            Assert.Equal((double)car["lambda"], feature.Lambda.Value, 1e-5);
            Assert.Equal((double)car["aic"], feature.Aic.Value, 1e-3);
            Assert.Equal((double)car["effect"], feature.Effect ?? feature.Contrasts[0].Effect, 1e-4);
            Assert.Equal((double)car["standardError"], feature.StandardError ?? feature.Contrasts[0].StandardError, 1e-4);
            Assert.Equal(Math.Log((double)car["p"]), Math.Log(feature.CarP.Value), 0.01);
            Assert.Equal(Math.Log((double)Expected[regions][i]["tTestP"]), Math.Log(feature.TTestP.Value), 1e-6);
        });
        Assert.Contains(result.Notes, note => note.Contains("no neighbour"));
    }

    [Theory]
    [InlineData("two")]
    [InlineData("three")]
    public void The_calibrated_model_agrees_with_dense_least_squares_and_picks_the_same_shape(string regions)
    {
        var sample = new RegionSample(Table, Map(regions), Sections.Raw);
        var shapes = Expected[regions][0]["field"].AsArray().Select(f => new FieldShape((double)f["kappa"], (double)f["nu"], (double)f["noise"])).ToArray();
        RegionMeans[] Fit(params FieldShape[] among) => new FieldModel(sample, 1, default, among).Fit(sample.Block(0));
        var (single, chosen) = (Array.ConvertAll(shapes, shape => Fit(shape)), Fit(shapes));

        for (var i = 0; i < Table.Features; i++)
        {
            var dense = Expected[regions][i]["field"].AsArray();
            Assert.All(dense, (expected, shape) =>
            {
                var error = (double)expected["standardError"];
                Assert.Equal((double)expected["effect"], single[shape][i].Effect(0, 1), 0.002 * error);
                Assert.Equal(error, single[shape][i].StandardError(0, 1), 0.002 * error);
                Assert.Equal(1, Math.Log(single[shape][i].P) / Math.Log((double)expected["p"]), 0.01);
            });
            Assert.Equal(single[dense.Index().MinBy(each => (double)each.Item["deviance"]).Index][i].P, chosen[i].P);
        }
    }

    [Fact]
    public void The_stopping_tests_and_the_adjustment_agree_with_R()
    {
        double[] List(string name) => [.. Expected["lists"][name].AsArray().Select(p => (double)p)];
        var pairs = List("before").Zip(List("after")).ToArray();

        Assert.Equal((double)Expected["lists"]["pairedT"], PValues.PairedT(pairs), 1e-9);
        Assert.Equal((double)Expected["lists"]["mcNemar"], PValues.McNemar(pairs), 1e-9);
        var adjusted = PValues.Adjust([.. List("before").Select(p => (double?)p), null]);
        Assert.All(List("adjusted"), (q, i) => Assert.Equal(q, adjusted[i].Value, 1e-9));
        Assert.Null(adjusted[^1]);
    }

    private static RegionMap Map(string regions) => Sections.Map(
        Pixels, pixel => Rows[Array.IndexOf(Pixels, pixel)][2] is var name && regions == "two" && name == "c" ? "b" : name);
}
