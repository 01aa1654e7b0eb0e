using MsiMonitor.Analysis.Regions;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;
using MsiMonitor.Tests.Bruker;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.BadInput;

public sealed class FileLimitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_run_is_refused_at_its_first_pixel_too_many()
    {
        var table = Assert.IsType<BoundedReader>(RunFiles.Open(Write("run.csv", "x,y,100\n1,1,5\n2,1,5\n3,1,5\n")));
        using var run = new BoundedReader("run.csv", table, maxPixels: 2);
        var spectrum = new Spectrum();

        Assert.True(run.Read(spectrum) && run.Read(spectrum));
        Assert.Equal("run.csv: it exceeds the limit of 2 pixels.", Refusal(() => run.Read(spectrum)));
    }

    [Fact]
    public void So_is_an_image()
    {
        var path = Write("image.csv", "1,2\n3,4\n");

        Assert.Equal(4, IonImageCsv.Read(path, maxPixels: 4).Values.Length);
        Assert.Contains("limit of 3 pixels", Refusal(() => IonImageCsv.Read(path, maxPixels: 3)));
    }

    [Fact]
    public void A_row_has_16_million_characters() =>
        Assert.Contains("limit of 16 million", ReadRun.Refusal(Write("run.csv", "x,y,100\n1,1,5\n2,1," + new string('5', 17_000_000))));

    [Fact]
    public void Positions_fit_32_bits()
    {
        var run = ReadRun.From(Write("run.csv", "x,y,100\n2147483647,-2147483647,5\n2147483648,1,5\n"));
        var regions = Write("regions.csv", "x,y,region\n1,2147483648,a\n");

        Assert.Equal(["2147483647,-2147483647 100:5", "damaged"], run.Lines);
        run.AssertNote("within ±2,147,483,647");
        Assert.Contains("within ±2,147,483,647", Refusal(() => RegionMap.Read(regions, [])));
    }

    [Theory]
    [InlineData("1e308", "on line 5, the position exceeds the limit of ±2,147,483,647 µm")]
    [InlineData("1e9", "further apart than the limit of 2,147,483,647 pixels")]
    public void So_do_spots(string x, string limit)
    {
        Write("values.csv", "m/z;Spot 1;Spot 2;Spot 3;Spot 4\n100;1;2;3;4\n");

        Assert.Contains(limit, ReadRun.Refusal(Write("spots.csv", $"Spot index;x;y\n0;0;0\n1;0.01;0\n2;0.02;0\n3;{x};0\n")));
    }

    [Fact]
    public void A_spot_export_must_fit_the_memory()
    {
        Write("spots.csv", "Spot index;x;y\n0;0;0\n1;20;0\n");
        var path = Write("values.csv", "m/z;Spot 1;Spot 2\n100;1;2\n200;3;4\n");

        SpotExportReader.Open(path, maxBytes: 32).Dispose();
        Assert.Contains("on line 3, the table exceeds the limit", Refusal(() => SpotExportReader.Open(path, maxBytes: 31)));
    }

    [Theory]
    [InlineData(32_000_001, "limit of 32,000,000")]
    [InlineData(16_000_001, "limit of 256 MB")]
    [InlineData(16_000_000, "corrupt")]
    public void A_Bruker_frame_that_claims_too_many_peaks_takes_no_memory(int peaks, string cause)
    {
        var folder = WriteBruker($"UPDATE Frames SET NumPeaks = {peaks} WHERE Id = 1");
        var before = GC.GetAllocatedBytesForCurrentThread();

        var run = ReadRun.From(folder);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000_000);
        Assert.Equal([false, true], run.Readable);
        run.AssertNote(cause);
    }

    [Fact]
    public void A_Bruker_index_that_claims_too_many_frames_is_refused() => Assert.Contains(
        "limit of 100,000,000 pixels",
        ReadRun.Refusal(WriteBruker("UPDATE Frames SET Id = 100000001 WHERE Id = 2")));

    [Fact]
    public void A_flight_time_that_gives_no_mass_costs_its_frame() =>
        Assert.Equal([true, false], ReadRun.From(WriteBruker(mz: 1e12)).Readable);

    [Fact]
    public void Polygons_are_bounded_in_size_and_depth()
    {
        var deep = Write("deep.geojson", new string('[', 65) + new string(']', 65));

        Assert.Contains("limit of 100 MB", Refusal(() => RegionMap.Read(Sized("large.geojson", 100_000_001), [])));
        Assert.Contains("limit of 64 levels", Refusal(() => RegionMap.Read(deep, [])));
    }

    [Fact]
    public void The_configuration_has_a_megabyte() =>
        Assert.Contains("limit of 1 MB", Refusal(() => SettingsFile.Load(Sized("lab.toml", 1_000_001))));

    [Theory]
    [InlineData("a = *", "{a=", 65, "limit of 64 levels")]
    [InlineData("a = *", "[", 100_000, "limit of 64 levels")]
    [InlineData("intake.tile_pattern = '<run><N>*'", "<", 300, "limit of 255 characters")]
    [InlineData("data_folder = \"*", "\\", 1, "a backslash is out of place")]
    public void What_its_parsers_cannot_take_is_explained(string form, string piece, int times, string cause)
    {
        var path = Write("lab.toml", form.Replace("*", string.Concat(Enumerable.Repeat(piece, times))));

        Assert.Contains(cause, Refusal(() => SettingsFile.Load(path)));
    }

    private static string Refusal(Func<object> read) => Assert.Throws<UnusableInputException>(read).Message;

    private string Write(string name, string text)
    {
        File.WriteAllText(_folder[name], text);
        return _folder[name];
    }

    private string Sized(string name, long bytes)
    {
        using var file = File.Create(_folder[name]);
        file.SetLength(bytes);
        return _folder[name];
    }

    private string WriteBruker(string sql = "SELECT 1", double mz = 200)
    {
        using var writer = new BrukerWriter(_folder["run.d"]);
        writer.AddLines(1, 1, [100], [5]);
        writer.AddLines(2, 1, [mz], [5]);
        writer.Execute(sql);
        writer.Finish();
        return _folder["run.d"];
    }
}
