using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Simulation;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Features;

public sealed class FeatureTableBuilderTests : IDisposable
{
    private static readonly FeatureOptions TenPpm = new() { Tolerance = Tolerance.Ppm(10) };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void PeakTablesKeepTheirColumnsAndStack()
    {
        const string Header = "x,y,500,100,500,300\n";
        var runs = new[] { Csv("a", Header + "1,1,1,2,3,0\n2,1,oops,0,0,0\n"), Csv("b", Header + "7,8,-4,5,6,0\n") };
        var table = FeatureTableBuilder.Build(runs, new FeatureOptions { MinPixels = 5, MaxFeatures = 1 });

        Assert.Equal([500, 100, 500, 300], table.Mz);
        Assert.Equal([1, 2, 3, 0, -4, 5, 6, 0], table.Values);
        Assert.Equal([new Pixel(1, 1), new Pixel(7, 8)], table.Pixels);
        Assert.Equal([("a", 0, 1), ("b", 1, 1)], table.Runs.Select(run => (run.Header.Name, run.FirstRow, run.Rows)));
        Assert.Contains(table.Notes, note => note.StartsWith("a: 1 spectrum could not be read", StringComparison.Ordinal));
    }

    [Fact]
    public void TablesWithOtherColumnsAreGroupedByMass()
    {
        var table = FeatureTableBuilder.Build([Csv("a", "x,y,500,100\n1,1,3,2\n"), Csv("b", "x,y,500.002,300\n1,1,1,7\n")], TenPpm);

        Assert.Equal([100, 300, 500.0005], table.Mz.Select(mz => Math.Round(mz, 6)));
        Assert.Equal([2, 0, 3, 0, 7, 1], table.Values);
    }

    [Fact]
    public void EachStepCountsWhatItRemoved()
    {
        // 200 is twice in one pixel only, 300 is under the threshold, and 400 is the weakest of the rest.
        var run = Tables.Run(
            [(100, 50), (200, 30), (200.001, 30), (300, 1), (400, 5), (500, 40)], [(100, 70), (300, 2), (400, 6), (500, 9)]);
        var table = FeatureTableBuilder.Build([run], TenPpm with { Threshold = 5, MinPixels = 2, MaxFeatures = 3 });

        Assert.Equal([100, 500], table.Mz);
        Assert.Equal([50, 40, 70, 9], table.Values);
        Assert.Equal(
            [("threshold", 0, 2L), ("group", 0, 0), ("pixel-filter", 1, 2), ("max-features", 1, 2)],
            table.Steps.Select(step => (step.Step, step.FeaturesRemoved, step.PeaksRemoved)));
    }

    [Fact]
    public void ScatteredPeaksGatherWhateverTheOrderOfPixels()
    {
        var random = new Random(3);
        double[] ions = [400, 400.012, 800];
        var spectra = Enumerable.Range(0, 300)
            .Select(_ => Array.ConvertAll(ions, mz => (mz * (1 + ((random.NextDouble() - 0.5) * 12e-6)), 1.0 + random.Next(100))))
            .ToArray();
        var forward = FeatureTableBuilder.Build([Tables.Run(spectra)], TenPpm);
        var backward = FeatureTableBuilder.Build([Tables.Run([.. Enumerable.Reverse(spectra)])], TenPpm);

        Assert.Equal(spectra.SelectMany(peaks => peaks.Select(peak => (float)peak.Item2)), forward.Values);
        Assert.Equal(ions, forward.Mz, (a, b) => Math.Abs(a - b) < 1e-6 * a);
        Assert.Equal(forward.Mz, backward.Mz, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void AlignmentFollowsADriftFarBeyondTheTolerance()
    {
        double[] ions = [200, 350, 500, 650, 800];
        var run = Tables.Run([.. Enumerable.Range(0, 2000).Select(i => Array.ConvertAll(ions, mz => (mz * (1 + (i * 0.06e-6)), mz)))]);
        var aligned = FeatureTableBuilder.Build([run], TenPpm with { AlignMasses = true });

        Assert.True(FeatureTableBuilder.Build([run], TenPpm).Features > 4 * ions.Length);
        Assert.Equal(ions, aligned.Mz, (a, b) => Math.Abs(a - b) < 10e-6 * a);
        Assert.DoesNotContain(0, aligned.Values);
    }

    [Fact]
    public void NormalisationKeepsTheMeanTotalAndEmptyPixels()
    {
        var table = FeatureTableBuilder.Build([Csv("a", "x,y,1,2\n1,1,1,1\n2,1,0,0\n3,1,3,3\n")], new() { NormalizeTic = true });

        Assert.Equal([2, 2, 0, 0, 2, 2], table.Values);
    }

    [Fact]
    public void TheBaselineMatchesADenseSolutionInR()
    {
        var expected = Tables.Reference("baseline.csv");
        var signal = Array.ConvertAll(expected, row => row[0]);
        AsymmetricBaseline.Subtract(signal);

        Assert.Equal(expected.Select(row => row[1]), signal, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void AProfileGivesItsPeaksHeightsAboveACurvedBaseline()
    {
        var (random, profile) = (new Random(1), new Spectrum { IsProfile = true });
        profile.Reset(20_000);
        for (var i = 0; i < profile.Count; i++)
        {
            var mz = profile.Mz[i] = 2000 + (i / 2.0);
            profile.Intensity[i] = (3000 * Math.Exp(-i / 8000.0)) + (10 * random.NextDouble())
                + (800 * Math.Exp(-Math.Pow((mz - 4000) / 4, 2))) + (300 * Math.Exp(-Math.Pow((mz - 9000) / 9, 2)));
        }

        var table = FeatureTableBuilder.Build([() => new RecordedRun(new RunHeader { Name = "tof" }, [profile])], new FeatureOptions());

        Assert.Equal([4000, 9000], table.Mz, (a, b) => Math.Abs(a - b) < 0.5);
        Assert.Equal([800, 300], table.Values, (a, b) => Math.Abs(a - b) < 0.05 * a);
    }

    [Fact]
    public void RowsSurviveTheStoresBlockBoundary()
    {
        using var store = new RowStore(1 << 20);
        var row = new float[1 << 20];
        for (var i = 0; i < 11; i++)
        {
            (row[0], row[^1]) = (i, -i);
            store.Add(row);
        }

        Assert.Equal(Enumerable.Range(0, 11).SelectMany(i => new float[] { -i, i }), store.Drain([row.Length - 1, 0]));
    }

    [Fact]
    public void WhatCannotBeBuiltIsRefusedWithItsCause()
    {
        static string Refusal(Func<SpectrumReader> run, FeatureOptions options) =>
            Assert.Throws<UnusableInputException>(() => FeatureTableBuilder.Build([run], options)).Message;

        Assert.Contains("do not fit", Refusal(Csv("a", "x,y,1,2\n1,1,1,1\n2,1,1,1\n"), new FeatureOptions { MaxBytes = 15 }));
        Assert.Contains("too large for a 32-bit", Refusal(Csv("b", "x,y,1\n1,1,1e300\n"), TenPpm));
        Assert.Contains("no spectrum can be read", Refusal(Csv("c", "x,y,1\n1,1,oops\n"), TenPpm));
        Assert.Contains("no peak reaches", Refusal(Tables.Run([(100, 1)]), TenPpm with { Threshold = 2 }));
        Assert.Contains("no feature is in 2 pixels", Refusal(Tables.Run([(100, 1)]), TenPpm with { MinPixels = 2 }));
        Assert.Throws<OperationCanceledException>(() => FeatureTableBuilder.Build([Tables.Run([(100, 1)])], TenPpm, null, new(true)));
    }

    private Func<SpectrumReader> Csv(string name, string text)
    {
        File.WriteAllText(_folder[$"{name}.csv"], text);
        return () => RunFiles.Open(_folder[$"{name}.csv"]);
    }
}
