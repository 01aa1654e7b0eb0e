using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reading;

public sealed class IonImageCsvTests
{
    private const double None = double.NaN;

    [Theory]
    [InlineData(",,\n1.5,,0\n,2,\n")]
    [InlineData(";;\r\n1,5;;0\r\n;2;\r\n\r\n")]
    [InlineData("\t\t\n1.5\t\t0\n\t2\t")]
    [InlineData("Liver,,\n,,\nIon 760,,\nNA,NA,NA\n1.5,,0\n,2,\n")]
    [InlineData("nan nan nan\n1.5 nan 0\nnan 2 nan\n")]
    [InlineData("Ion 760,,\n# exported\n\n,,\n\"1.5\",NA,0\n,2,\n")]
    public void Empty_cells_and_rows_are_unmeasured_pixels(string text)
    {
        var image = Read(text);

        Assert.Equal((3, 3), (image.Width, image.Height));
        Assert.Equal([None, None, None, 1.5, None, 0, None, 2, None], image.Values);
    }

    [Theory]
    [InlineData("1,2,3\n4,5\n", "on line 2, there are 2 cells")]
    [InlineData("1,2\n3,four\n", "on line 2, \"four\" in column 2")]
    [InlineData("one,2\n3,4\n", "on line 1, \"one\" in column 1")]
    [InlineData("#DIV/0!,2\n3,4\n", "on line 1, \"#DIV/0!\" in column 1")]
    [InlineData("1;2\n#WERT!;4\n", "on line 2, \"#WERT!\" in column 1")]
    [InlineData("1;2\n#NV;4\n", "on line 2, \"#NV\" in column 1")]
    [InlineData("1;2\n#Н/Д;4\n", "on line 2, \"#Н/Д\" in column 1")]
    [InlineData("Ion 760,,\n,,\n1,2,3\n", "on line 2, the empty row may be a gap below the title")]
    [InlineData(",,\n,,\n", "no numbers")]
    [InlineData("x,y,100,200\n1,1,5,6\n", "\"x\" in column 1")]
    [InlineData(",0,1,2,3,4,5,6,7\n0,5,3,8,1,9,2,7,4\n", "without a header")]
    public void Anything_else_is_explained(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("1,2,\n3,4,\n", "The last column is empty")]
    [InlineData("1,2\n3,4\n,\n,\n", "The last row is empty")]
    [InlineData(",,\n,1,\n,,\n", null)]
    [InlineData("1,2\n3,\n", null)]
    public async Task Score_warns_of_an_edge_that_may_be_stray_separators(string text, string? note)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["image.csv"], text);

        var result = await CommandResult.RunAsync("score", folder["image.csv"], "--json");

        Assert.Equal((0, note is null), (result.ExitCode, result.Error is ""));
        Assert.Contains(note ?? "", result.Error);
        Assert.Contains(note ?? "", result.Output);
    }

    private static IonImage Read(string text)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["image.csv"], text);
        return IonImageCsv.Read(folder["image.csv"]);
    }
}
