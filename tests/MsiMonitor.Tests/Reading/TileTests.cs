using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reading;

public sealed class TileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(TilePattern.DefaultText, "brain 2.1.TILE007.imzml", "brain 2.1", 7)]
    [InlineData(TilePattern.DefaultText, "a.tile1.tile2.imzML", "a.tile1", 2)]
    [InlineData(TilePattern.DefaultText, "a.tile1.imzML.tmp", null, 0)]
    [InlineData(TilePattern.DefaultText, "._a.tile1.imzML", null, 0)]
    [InlineData(TilePattern.DefaultText, "~a.tile1.imzML", null, 0)]
    [InlineData(TilePattern.DefaultText, "a.tile99999999999.imzML", null, 0)]
    [InlineData(TilePattern.DefaultText, "a_tile1.imzML", null, 0)]
    [InlineData("<RUN> (line <n>)", "a (line 12).imzML", "a", 12)]
    [InlineData("<N>+<run>.imzML", "3+liver.imzML", "liver", 3)]
    public void Names_are_matched(string setting, string name, string? expectedRun, int expectedNumber)
    {
        Assert.True(TilePattern.TryParse(setting, out var pattern, out _));
        Assert.Equal(expectedRun is not null, pattern.TryMatch(_folder[name], out var run, out var number));
        Assert.Equal((expectedRun, expectedNumber), (run, number));
    }

    [Theory]
    [InlineData("")]
    [InlineData("<run>.imzML")]
    [InlineData("<run><N><N>")]
    [InlineData("<run>/<N>")]
    public void A_bad_setting_is_explained(string setting)
    {
        Assert.False(TilePattern.TryParse(setting, out _, out var problem));
        Assert.Contains(TilePattern.DefaultText, problem);
    }

    [Fact]
    public void Tiles_are_read_by_number_past_unusable_and_missing_ones()
    {
        File.WriteAllText(_folder["brain.tile1.imzML"], "");
        foreach (var number in new[] { 10, 2, 9 })
        {
            new ImzmlSample().Add(1, number, [250, 100], [1, 2]).Save(_folder[TilePattern.Default.FileName("brain", number)]);
        }

        var run = ReadRun.From(_folder.Path);

        Assert.Equal("brain", run.Header.Name);
        Assert.Equal(["damaged", "1,2 100:2 250:1", "damaged", "1,9 100:2 250:1", "1,10 100:2 250:1"], run.Lines);
        run.AssertNote("brain.tile1.imzML");
        run.AssertNote("Tiles 3 to 8");
        run.AssertNote("In 3 spectra, the points were not in order");
    }

    [Fact]
    public void A_folder_must_hold_exactly_one_run()
    {
        Assert.Contains("no tiles", ReadRun.Refusal(_folder.Path));
        ImzmlSample.Three().Save(_folder["lone.imzML"]);
        Assert.Equal(ImzmlSample.ThreeLines, ReadRun.From(_folder.Path).Lines);
        File.WriteAllText(_folder["a.tile1.imzML"], "");
        Assert.Contains("no tile can be read", ReadRun.Refusal(_folder.Path));
        ImzmlSample.Three().Save(_folder["b.tile1.imzML"]);
        Assert.Contains("several runs", ReadRun.Refusal(_folder.Path));
    }
}
