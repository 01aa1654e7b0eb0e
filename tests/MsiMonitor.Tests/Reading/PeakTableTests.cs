using System.Text;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reading;

public sealed class PeakTableTests : IDisposable
{
    private static readonly string[] Expected = ["1,1 104.107:0 760.5:1234", "2,1 104.107:2.5 760.5:7"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("x,y,760.5,104.107\n1,1,1234,0\n2,1,7,2.5")]
    [InlineData("X;Y;760,5;104,107\r\n1;1;1.234;0\r\n2;1;7;2,5\r\n")]
    [InlineData("x;y;760.5;104.107\r1;1;1\u00A0234;0\r2;1;7;2,5\r")]
    [InlineData("x\ty\t760.5\t104.107\n1\t1\t1,234\t0\n2\t1\t7\t2.5\n")]
    [InlineData("x,y,\"760,5\",\"104,107\"\n1,1,1234,0\n2,1,7,\"2,5\"\n")]
    [InlineData("x,y,760.5,104.107\n1,1,\"1,234\",0\n2,1,7,2.5\n")]
    [InlineData("sep=|\nx|y|760.5|104.107\n1|1|1234|0\n2|1|7|2.5\n")]
    [InlineData("# x,y,760.5,104.107\n1.0e+00,1.0e+00,1.234e+03,0\n2,1,7,2.5\n")]
    [InlineData("Liver; 3\" slide\n# a, b; c\n\nx,y,760.5,104.107\n1,1,1234,0\n# pause\n\n,,,\n2,1,7,2.5\n\n")]
    [InlineData("Liver, 3\" slide\nx,y,760.5,104.107\n1,1,1234,0\n2,1,7,2.5\n")]
    [InlineData("x, y, 760.5 , 104.107,\n1, 1, 1234, 0,\n2, 1, \"7\", 2.5,,\n")]
    [InlineData("\"\",\"y\",\"x\",\"X760.5\",\"m/z 104.107\",\"note\"\n\"1\",1,1,1234,NA,\"a,\nb\"\n\"2\",1,2,7,2.5,\"\"\n")]
    [InlineData("x,y,mz_760.5,１０４.107 Da\n1,1,１２３４,\n2,1,7,2.5\n3,1,,\nTotal,,1241,2.5\n")]
    public void However_it_was_saved_a_table_reads_the_same(string text)
    {
        var run = ReadRun.From(Save(text));

        Assert.Equal(Expected, run.Lines);
        Assert.Equal([760.5, 104.107], run.Header.Features);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Any_common_encoding_is_read(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = encoding.GetBytes("x,y,760.5,104.107,Größe\n1,1,1234,0,a\n2,1,7,2.5,b\n");
        File.WriteAllBytes(_folder["table.csv"], [.. withMark ? encoding.GetPreamble() : [], .. text]);

        var run = ReadRun.From(_folder["table.csv"]);

        Assert.Equal(Expected, run.Lines);
        run.AssertNote("Größe");
    }

    [Fact]
    public void Equal_masses_stay_apart() => Assert.Equal(["1,1 4:3 5:1 5:2"], ReadRun.From(Save("x,y,5,5,4\n1,1,1,2,3")).Lines);

    [Theory]
    [InlineData("2,1,#DIV/0!,1")]
    [InlineData("2,1,inf,1")]
    [InlineData("2,1,1.2.3,1")]
    [InlineData("2,1,1")]
    [InlineData("2,1,1,5,1")]
    [InlineData("2.5,1,1,1")]
    public void A_bad_row_costs_one_spectrum_and_its_line_is_named(string row)
    {
        var run = ReadRun.From(Save($"sep=,\nx,y,100,200\n\n1,1,1,2\n{row}\n3,1,3,4\n"));

        Assert.Equal(["1,1 100:1 200:2", "damaged", "3,1 100:3 200:4"], run.Lines);
        run.AssertNote("line 5");
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x,y,100\n", "no spectra")]
    [InlineData("1,2\n3,4\n", "columns x and y")]
    [InlineData("# x y 100\n1 1 5 \n", "columns x and y")]
    [InlineData("x,y,region\n1,1,a\n", "on line 1, no column is named by an m/z")]
    [InlineData("x\ty\t100\n1\t1\t1,234\n", "on line 2, the comma in \"1,234\"")]
    [InlineData("x,y,100\n1,1,1\n2,1,\"2\n3,1,3\n", "on line 3, a quote is never closed")]
    [InlineData("PK\u0003\u0004", "save the table as CSV")]
    [InlineData("\u0001\0\0\u0002", "binary")]
    public void An_unusable_table_is_explained(string text, string cause) => Assert.Contains(cause, ReadRun.Refusal(Save(text)));

    private string Save(string text)
    {
        File.WriteAllText(_folder["table.csv"], text);
        return _folder["table.csv"];
    }
}
