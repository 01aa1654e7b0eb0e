using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Features;

/// <summary>The expected values are worked out by hand.</summary>
public sealed class CleaningTests
{
    // Three by two pixels. 100 is everywhere, 200 in two diagonal neighbours, 300 in opposite corners.
    private readonly CleanedTable _table =
        new(Tables.Of(3, [100, 200, 300], [1, 8, 5], [2, 0, 0], [3, 0, 0], [4, 0, 0], [5, 2, 0], [20, 0, 7]));

    [Fact]
    public void TheThresholdKeepsItsBoundAndLeavesTheSourceAlone()
    {
        var cleaned = _table.DropBelow(4);

        Assert.Equal([4, 5, 20], cleaned.Peaks(0));
        Assert.Equal(4, cleaned.Steps.Single().PeaksRemoved);
        Assert.Equal(10, _table.CountPeaks());
    }

    [Fact]
    public void ThePixelFilterSeesEarlierSteps()
    {
        Assert.Equal([0, 1, 2], _table.DropRare(2).Columns);
        var cleaned = _table.DropBelow(4).DropRare(2);

        Assert.Equal([0, 2], cleaned.Columns);
        Assert.Equal((1, 1), (cleaned.Steps[^1].FeaturesRemoved, cleaned.Steps[^1].PeaksRemoved));
    }

    [Theory]
    [InlineData(1, new[] { 0 })]
    [InlineData(1.5, new[] { 0, 1 })]
    [InlineData(2.3, new[] { 0, 1, 2 })]
    public void TheNeighbourFilterSparesRareFeaturesThatCluster(double distance, int[] kept) =>
        Assert.Equal(kept, _table.DropScattered(3, distance).Columns);

    [Fact]
    public void PixelsOfDifferentRunsAreNotNeighbours()
    {
        var header = _table.Source.Runs[0].Header;
        var twoRuns = _table.Source with { Runs = [new TableRun(header, 0, 3), new TableRun(header, 3, 3)] };

        Assert.Equal([0], new CleanedTable(twoRuns).DropScattered(3, 10).Columns);
    }

    [Fact]
    public void FeaturesStrongerInTheCornersAreMatrix()
    {
        // The four corners' means are 7, 2 and 3; the middle column's are 3.5, 1 and 0. With the top left alone: 1, 8, 5 to 6.8, 0.4, 1.4.
        var topLeft = MatrixRegion.Corners(_table.Source, new CornerLegs(1, 1), default, default, default);

        Assert.Empty(_table.SubtractMatrix(MatrixRegion.Corners(_table.Source)).Columns);
        Assert.Equal([0], _table.SubtractMatrix(topLeft).Columns);
        Assert.Equal([1, 2, 3, 4, 5], _table.DropPixels(topLeft).Rows);
        Assert.Throws<UnusableInputException>(() => _table.SubtractMatrix(MatrixRegion.Corners(_table.Source, new CornerLegs(9, 9))));
    }

    [Theory]
    [InlineData(30, 0, null)]
    [InlineData(0, 0, "is empty")]
    [InlineData(1, 2, "is dimmer")]
    [InlineData(30, 60, "is brighter")]
    public void OnlyABackgroundOfAnotherCompositionShowsTheMatrix(float first, float second, string? reason)
    {
        // The third feature is a trace, which chance makes stronger on the tissue.
        var table = new CleanedTable(Tables.Of(3, [100, 200, 300], [first, second, 0], [10, 20, 0.5f], [10, 20, 0]));

        var obstacle = table.WhyNotMatrix(MatrixRegion.Background([true, false, false]));

        Assert.Equal(reason, obstacle is null ? null : string.Join(' ', obstacle.Split(' ')[..2]));
    }

    [Fact]
    public void ABackgroundOfNoPixelOrOfAllIsNone()
    {
        Assert.Null(MatrixRegion.Background([false, false]));
        Assert.Null(MatrixRegion.Background([true, true]));
    }

    [Fact]
    public void MassesMatchUpToAndIncludingTheBound()
    {
        var table = new CleanedTable(Tables.Of(1, [500.0025, 499.9975, 500.0026, 155.0339], [1, 1, 1, 1]));
        var matches = MassMatching.Match(table, [new(500), new(600)], Tolerance.Ppm(5));

        Assert.Equal([[499.9975, 500.0025], []], matches.Select(match => match.Features));
        Assert.Equal([0, 1], table.KeepMatched(matches).Columns);
        Assert.Equal([0, 1, 2], table.SubtractMatrix(MatrixLibrary.Find("DHB"), Tolerance.Ppm(5)).Columns);
    }

    [Fact]
    public void TheCombinedSpectrumPoolsMassesThatRoundAlike()
    {
        var table = new CleanedTable(Tables.Of(2, [200.0004, 100, 199.9996, 300], [1, 4, 2, 0], [9, 0, 0, 0]));

        Assert.Equal([new(100, 4, 4, 1), new CombinedPeak(200, 4, 2, 3)], CombinedSpectrum.Of(table));
    }

    [Fact]
    public void ScalingsApplyToOneImageOrAll()
    {
        Assert.Equal([1, 2, 3, 4, 4.75f, 4.75f], _table.CapAtUpperQuartile().Peaks(0));
        Assert.Equal([6.5f, 2], _table.CapAtUpperQuartile().Peaks(1));
        Assert.Equal([4, 2], _table.CapAtPercentOfMaximum(50, [1]).Peaks(1));
        Assert.Equal([5, 7], _table.CapAtPercentOfMaximum(50, [1]).Peaks(2));
        Assert.Equal([MathF.Log(9), MathF.Log(3)], _table.Log1p().Peaks(1), (a, b) => Math.Abs(a - b) < 1e-6);
    }
}
