using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Tests.Simulation;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Features;

public sealed class CleanCommandTests : IDisposable
{
    private const string Table = "x,y,300.5,100.25,200\n1,1,9,1,0\n2,1,1,4,0\n3,1,2,6.5,3\n";

    private readonly TempFolder _folder = new();

    public CleanCommandTests() => File.WriteAllText(Input, Table);

    private string Input => _folder["run.csv"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task WithoutStepsATableComesBackAsItWas()
    {
        await CommandResult.RunAsync("clean", Input, "--out", _folder["new/same.csv"]);

        Assert.Equal(Table, await File.ReadAllTextAsync(_folder["new/same.csv"]));
        Assert.Single(Directory.GetFileSystemEntries(_folder["new"]));
    }

    [Fact]
    public async Task ImzmlHoldsTheSamePeaks()
    {
        await CommandResult.RunAsync("clean", Input, "--out", _folder["out.imzML"]);
        var table = FeatureTableBuilder.Build([() => RunFiles.Open(_folder["out.imzML"])], new FeatureOptions());

        Assert.Equal([100.25, 200, 300.5], table.Mz);
        Assert.Equal([1, 0, 9, 4, 0, 1, 6.5f, 3, 2], table.Values);
    }

    [Fact]
    public async Task StepsRunInOrderAndSayWhatTheyRemoved()
    {
        await File.WriteAllTextAsync(_folder["regions.csv"], "x,y,region\n1,1,Matrix\n2,1,cortex\n");
        await File.WriteAllTextAsync(_folder["library.csv"], "name,m/z\nkept,100.2504\ngone,300.5\n");
        var result = await CommandResult.RunAsync(
            "clean", Input, "--out", _folder["out.csv"], "--min-pixels", "2", "--matrix-region", _folder["regions.csv"], "--json",
            "--drop-matrix-pixels", "--library", _folder["library.csv"], "--scale", "cap", "--cap-percent", "80",
            "--combined", _folder["c.csv"]);

        Assert.Equal("x,y,100.25\n2,1,4\n3,1,5.2\n", await File.ReadAllTextAsync(_folder["out.csv"]));
        Assert.Equal("mz,mean,median,peaks\n100.25,4.6,4.6,2\n", await File.ReadAllTextAsync(_folder["c.csv"]));
        Assert.Equal(
            ["pixel-filter 1", "matrix-subtraction 3", "matrix-pixels 1", "cap 0"],
            result.Json.GetProperty("steps").EnumerateArray()
                .Select(step => $"{step.GetProperty("step")} {step.GetProperty("peaksRemoved")}"));
        Assert.Equal("kept", result.Json.GetProperty("matches").EnumerateArray().Single().GetProperty("name").GetString());
    }

    [Fact]
    public async Task SeveralRunsAreNamedAsText()
    {
        File.Copy(Input, _folder["=1,2.csv"]);
        await CommandResult.RunAsync("clean", Input, _folder["=1,2.csv"], "--out", _folder["both.csv"], "--max-features", "1");
        var lines = await File.ReadAllLinesAsync(_folder["both.csv"]);

        Assert.Equal(["run,x,y,300.5", "run,1,1,9", "\"'=1,2\",3,1,2"], [lines[0], lines[1], lines[^1]]);
    }

    [Fact]
    public async Task RunsOfOneNameStayApart()
    {
        await CommandResult.RunAsync("clean", Input, Input, "--out", _folder["both.csv"]);

        Assert.Equal(["run", "run (1)", "run (2)"], File.ReadLines(_folder["both.csv"]).Select(line => line.Split(',')[0]).Distinct());
    }

    [Fact]
    public void RunsOfBothPolaritiesGetANote()
    {
        var spectrum = new Spectrum();
        spectrum.Reset(1);
        (spectrum.Mz[0], spectrum.Intensity[0]) = (500, 1);
        Func<SpectrumReader> Run(Polarity polarity) => () => new RecordedRun(new RunHeader { Name = "a", Polarity = polarity }, [spectrum]);

        Assert.Contains("polarity", FeatureTableBuilder.Build([Run(Polarity.Positive), Run(Polarity.Negative)], new()).Notes.Single());
        Assert.Empty(FeatureTableBuilder.Build([Run(Polarity.Positive), Run(Polarity.Unknown)], new()).Notes);
    }

    [Theory]
    [InlineData("run.csv", "x,y,100,200\n1,1,3e38,3e38\n", "too large")]
    [InlineData("library.csv", "name,mz\nlipid 1,2,500\n", "more cells")]
    [InlineData("margin.csv", "x,y\n1,1,5\n", "more cells")]
    public async Task WhatWouldBeMisreadIsRefused(string file, string text, string cause)
    {
        await File.WriteAllTextAsync(_folder["library.csv"], "200");
        await File.WriteAllTextAsync(_folder[file], text);
        var result = await CommandResult.RunAsync(
            "clean", Input, "--out", _folder["out.csv"], "--library", _folder["library.csv"], "--matrix-region", _folder["margin.csv"]);

        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task ImzmlGetsNoPeakWidthsWhichMaldiQuantWouldMisread()
    {
        using (var writer = new ImzmlWriter(_folder["wide.imzML"], new RunHeader { Name = "wide" }))
        {
            var spectrum = new Spectrum { Pixel = new Pixel(1, 1) };
            spectrum.Reset(1, withWidths: true);
            (spectrum.Mz[0], spectrum.Intensity[0], spectrum.Width[0]) = (500, 1, 0.01);
            writer.Write(spectrum);
            writer.Complete();
        }

        await CommandResult.RunAsync("clean", _folder["wide.imzML"], "--out", _folder["out.imzML"]);

        Assert.Contains("resolution array", await File.ReadAllTextAsync(_folder["wide.imzML"]));
        Assert.DoesNotContain("resolution array", await File.ReadAllTextAsync(_folder["out.imzML"]));
    }

    [Theory]
    [InlineData("run.csv", "run.csv")]
    [InlineData("run.csv", "sub/../RUN.csv")]
    [InlineData("pair.ibd", "pair.imzML")]
    [InlineData("pair.imzML", "pair.imzml")]
    [InlineData(".", "more.imzML")]
    public async Task AnInputIsNeverWrittenOver(string input, string output)
    {
        await CommandResult.RunAsync("clean", Input, "--out", _folder["pair.imzML"]);
        var before = Directory.GetFiles(_folder.Path).ToDictionary(path => path, File.ReadAllBytes);
        var result = await CommandResult.RunAsync("clean", _folder[input], "--out", _folder[output], "--threshold", "3");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("would change the input", result.Error);
        Assert.Equal(before, Directory.GetFiles(_folder.Path).ToDictionary(path => path, File.ReadAllBytes));
    }

    [SkippableFact]
    public async Task NorThroughALink()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege on Windows.");
        Directory.CreateSymbolicLink(_folder["link"], _folder.Path);

        Assert.Contains("would change the input", (await CommandResult.RunAsync("clean", Input, "--out", _folder["link/run.csv"])).Error);
    }

    [Theory]
    [InlineData("--neighbour-distance 2", "needs --min-pixels")]
    [InlineData("--scale cap", "needs --cap-percent")]
    [InlineData("--scale log1p --scale-mz 150", "the nearest is 100.25")]
    [InlineData("--matrix-region corners --corner-legs 1,2", "one or four lengths")]
    [InlineData("--matrix jam", "not a known matrix")]
    [InlineData("--min-pixels 0", "at least 1")]
    [InlineData("--min-pixels 4", "no feature is left after the step pixel-filter")]
    public async Task BadOptionsAreExplainedAndWriteNothing(string options, string explanation)
    {
        var result = await CommandResult.RunAsync(["clean", Input, "--out", _folder["out.csv"], .. options.Split(' ')]);

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(explanation, result.Error);
        Assert.Equal([Input], Directory.GetFileSystemEntries(_folder.Path));
    }
}
