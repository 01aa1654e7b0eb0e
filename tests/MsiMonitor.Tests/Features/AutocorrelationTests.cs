using System.Text.Json;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Features;

public sealed class AutocorrelationTests
{
    private readonly FeatureTable _table = FeatureTableBuilder.Build([() => RunFiles.Open(Tables.ReferencePath("table.csv"))], new());

    [Fact]
    public void MoransIMatchesSpdepAtEveryPixelSize()
    {
        var features = Autocorrelation.Of(_table, _table.Runs[0], maxFactor: 3).Features;

        Assert.All(Tables.Reference("moran.csv"), row =>
        {
            var feature = features[(int)row[1]];
            Assert.Equal(row[2], feature.ByPixelSize[(int)row[0] - 1].Value, 1e-6);
            if (row[0] == 1)
            {
                Assert.Equal([row[2], row[3], row[4]], [feature.MoranI.Value, feature.Z.Value, feature.P.Value], Near);
            }
        });
    }

    [Fact]
    public void SpectralCorrelationMatchesR()
    {
        var (expected, actual) = (Tables.Reference("distances.csv"), SpectralCorrelation.Of(_table, _table.Runs[0], maxDistance: 4));

        Assert.Equal(
            expected[1..].SelectMany(row => row),
            actual.ByDistance.SelectMany(ring => new[] { ring.Distance, ring.Pairs, ring.Mean.Value, ring.Sd.Value }),
            Near);
        Assert.Equal(Tables.Reference("map.csv").Select(row => row[0]), actual.Map, Near);
        Assert.Equal(expected[0][2], actual.RandomPairs.Mean.Value, 4 * expected[0][3] / Math.Sqrt(actual.RandomPairs.Pairs));
    }

    [Fact]
    public void ALaterRunIsMeasuredOnItsOwnRows()
    {
        var second = new TableRun(_table.Runs[0].Header, _table.Rows, _table.Rows);
        float[] values = [.. new float[_table.Values.Length], .. _table.Values];
        var stacked = new FeatureTable(_table.Mz, [.. _table.Pixels, .. _table.Pixels], values, [_table.Runs[0], second]);

        Assert.Equal(Tables.Reference("moran.csv")[0][2], Autocorrelation.Of(stacked, second).Features[0].MoranI.Value, 1e-6);
        Assert.Equal(Tables.Reference("map.csv").Select(row => row[0]), SpectralCorrelation.Of(stacked, second).Map, Near);
    }

    [Theory]
    [InlineData("x,y,100\n1,1,5\n")]
    [InlineData("x,y,100,200\n1,1,3,3\n2,1,3,3\n1,2,3,3\n2,2,3,3\n3,3,3,3\n")]
    public async Task WhatCannotBeComputedIsNull(string csv)
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder["flat.csv"], csv);
        var result = (await CommandResult.RunAsync("autocorrelation", folder["flat.csv"], "--json", "--out", folder["out"])).Json;

        Assert.Equal(JsonValueKind.Null, result.GetProperty("features")[0].GetProperty("moranI").ValueKind);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("randomPairs").GetProperty("mean").ValueKind);
        Assert.Equal(["x,y,correlation", "1,1,"], File.ReadLines(folder["out/map.csv"]).Take(2));
        Assert.Contains("0 of 0 features", (await CommandResult.RunAsync("autocorrelation", folder["flat.csv"])).Output);
    }

    private static bool Near(double expected, double actual) => expected.Equals(actual) || Math.Abs(expected - actual) < 1e-5;

    [Fact]
    public async Task TheMapIsWrittenAsATableAndAPicture()
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder["run.csv"], "x,y,100,200\n1,1,1,2\n2,1,4,3\n");
        await CommandResult.RunAsync("autocorrelation", folder["run.csv"], "--out", folder["out"]);

        Assert.Equal(["x,y,correlation", "1,1,-1", "2,1,-1"], await File.ReadAllLinesAsync(folder["out/map.csv"]));
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(folder["out/map.png"]))[1..4]);
    }
}
