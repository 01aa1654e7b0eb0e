using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reading;

public sealed class SpotExportTests : IDisposable
{
    private const string Spots = "# Export\nSpot index;x;y\n0;110.01;-50\n1;130;-50.02\n2;90;-70\n3;110;-70\n4;130;-70.01\n5;190;-110\n";
    private const string Intensities = "# Export\nm/z;Spot 2;Spot 1;Spot 3;Spot 6;Spot 9;note\n200,5;2;1;3;6;9;a\n100;0;0;0;0,5;0;b\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("liver-spots.csv")]
    [InlineData("liver-values.csv")]
    public void Either_file_gives_the_run_on_a_raster(string name)
    {
        File.WriteAllText(_folder["liver-spots.csv"], Spots);
        File.WriteAllText(_folder["liver-values.csv"], Intensities);
        File.WriteAllText(_folder["brain-spots.csv"], "Spot index;x;y\n0;0;0\n");
        File.WriteAllText(_folder["liver-empty.csv"], "");

        var run = ReadRun.From(_folder[name]);

        Assert.Equal(["2,1 100:0 200.5:1", "3,1 100:0 200.5:2", "1,2 100:0 200.5:3", "6,4 100:0.5 200.5:6", "damaged"], run.Lines);
        Assert.Equal(20, run.Header.PixelSizeMicrons!.Value, 0.05);
    }

    [Fact]
    public void A_missing_foreign_or_doubtful_partner_is_explained()
    {
        File.WriteAllText(_folder["values.csv"], Intensities);
        Assert.Contains("half of an export", ReadRun.Refusal(_folder["values.csv"]));
        File.WriteAllText(_folder["1.csv"], "Spot index;x;y\n500;0;0\n");
        Assert.Contains("none of its spots", ReadRun.Refusal(_folder["values.csv"]));
        File.WriteAllText(_folder["2.csv"], Spots);
        Assert.Contains("several files", ReadRun.Refusal(_folder["values.csv"]));
    }

    [SkippableFact]
    public void The_public_tumour_export_equals_its_peak_table()
    {
        var table = ReadRun.From(Prerequisite.SharedData("tissue/tumour.csv")).Spectra;
        var export = ReadRun.From(Prerequisite.SharedData("tissue/tumour-spots-as-exported.csv")).Spectra;

        Assert.Equal(table.Select(spectrum => spectrum.Pixel), export.Select(spectrum => spectrum.Pixel));
        Assert.Equal(table[0].Mz.ToArray(), export[0].Mz.ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);

        // The table is rounded to six digits.
        Assert.All(table.Zip(export), pair => Assert.DoesNotContain(
            pair.First.Intensity.ToArray().Zip(pair.Second.Intensity.ToArray()), v => Math.Abs(v.First - v.Second) > 1e-5 * v.First));
    }
}
