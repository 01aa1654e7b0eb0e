using System.Text;
using System.Text.RegularExpressions;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.Reading;

public sealed class ImzmlDialectTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["run.imzML"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("^", "\n  ")]
    [InlineData(@"<\?xml.*\?>", "<?xml version=1.1 encoding>")]
    [InlineData("<mzML ", """<!DOCTYPE mzML [<!ENTITY e "text">]><mzML """)]
    [InlineData("<mzML [^>]*", """<mzML xsi:schemaLocation="undeclared prefix" """)]
    [InlineData(@"<(/?)(\w)", "<$1ms:$2")]
    [InlineData("(?s)<mzML.*", "<indexedmzML>$0</indexedmzML>")]
    [InlineData("</mzML>", "</mzML>\0\0 junk")]
    [InlineData("<run>", """<run id="R&D">""")]
    [InlineData("<scan>", """<scan><cvParam name="no accession"/><cvParam accession="null"/><userParam name="x"/><!-- -->""")]
    [InlineData("<fileContent>", """<fileContent><cvParam accession="IMS:1000070" value="elsewhere.ibd"/>""")]
    [InlineData("<run>", """<scanSettings><cvParam accession="IMS:1000410" name="meanndering"/></scanSettings><run>""")]
    [InlineData("<scanList>", """<cvParam accession="MS:1000511" name="ms level" value="0"/><scanList>""")]
    [InlineData("<binary/>", """<cvParam accession="IMS:1000101" value="true"/>""")]
    [InlineData("(<cvParam[^>]*)/>", "$1></cvParam>")]
    [InlineData("value=\"16\"", "value=\"1.6e+01\"")]
    [InlineData("value=\"16\"", "value=\" 16,0 \"")]
    [InlineData("<cvParam accession=\"IMS:1000103[^>]*>", "")]
    [InlineData("<cvParam accession=\"IMS:1000104[^>]*>", "")]
    [InlineData(Uuid, "{00112233-4455-6677-8899-AABBCCDDEEFF}")]
    [InlineData(Uuid, "00112233445566778899aabbccddeeff")]
    [InlineData(Uuid, "33221100-5544-7766-8899-aabbccddeeff")]
    public void A_harmless_quirk_changes_nothing(string pattern, string replacement)
    {
        var run = ReadRun.From(Three().Save(Run, xml => Edited(xml, pattern, replacement)));

        Assert.Equal(ThreeLines, run.Lines);
        Assert.Empty(run.Notes);
    }

    [Theory]
    [InlineData("(?s)<referenceableParamGroupList>.*</referenceableParamGroupList>", "", "number type")]
    [InlineData("MS:1000523", "MS:1000521", "number type")]
    [InlineData("<spectrumList>", """<spectrumList count="2000000000">""", "declares 2,000,000,000")]
    [InlineData(Uuid, "ff112233-4455-6677-8899-aabbccddeeff", "identifiers")]
    [InlineData(Uuid, "0000", "no valid identifier")]
    [InlineData("a{32}", "", "checksum")]
    [InlineData("<fileContent>", """<fileContent><cvParam accession="IMS:1000030"/>""", "share one m/z axis")]
    public void A_flaw_in_the_metadata_is_one_note(string pattern, string replacement, string note)
    {
        var run = ReadRun.From(Three().Save(Run, xml => Edited(xml, pattern, replacement)));

        Assert.Equal(ThreeLines, run.Lines);
        Assert.Contains(note, Assert.Single(run.Notes));
    }

    [Theory]
    [InlineData("utf-8", "UTF-8", "20 µm – Jülich")]
    [InlineData("utf-8", "ISO-8859-1", "20 µm – Jülich")]
    [InlineData("windows-1252", "UTF-8", "20 µm – Jülich")]
    [InlineData("utf-16", "UTF-16", "20 µm – Jülich")]
    [InlineData("utf-16BE", "UTF-8", "20 µm – Jülich")]
    [InlineData("utf-8", "UTF-16", "20 µm – Jülich")]
    [InlineData("shift_jis", "Shift_JIS", "マトリックス")]
    public void Text_is_decoded_by_what_its_bytes_are(string actual, string declared, string matrix)
    {
        var sample = Three();
        sample.Header = Cv("MS:1000834", matrix);
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(actual) ?? Encoding.GetEncoding(actual);

        Assert.Equal(matrix, ReadRun.From(sample.Save(Run, xml => xml.Replace("UTF-8", declared), encoding)).Header.Matrix);
    }

    [Theory]
    [InlineData("MS:1000520", "", "00420045")]
    [InlineData("IMS:1100000", "", "0305")]
    [InlineData("IMS:1100001", "", "03000500")]
    [InlineData("IMS:1000141", "", "0300000005000000")]
    [InlineData("IMS:1000142", "", "03000000000000000500000000000000")]
    [InlineData("MS:1000520", "", "03000000000000000500000000000000")]
    [InlineData("MS:1000521", "", "0300000005000000")]
    [InlineData("MS:1000522", "", "00000000000008400000000000001440")]
    [InlineData("MS:1000519", "32-bit float", "000040400000A040")]
    public void Three_and_five_are_read_in_every_type_however_it_is_declared(string accession, string name, string hex)
    {
        var sample = new ImzmlSample { IntensityGroup = Cv(accession, name: name) };
        sample.Add(1, 1, sample.Store("mz", Bytes(100.0, 250), 2) + sample.Store("intensity", Convert.FromHexString(hex), 2));

        Assert.Equal(["1,1 100:3 250:5"], ReadRun.From(sample.Save(Run)).Lines);
    }

    [Fact]
    public void Arrays_are_chosen_by_their_term_and_masses_may_repeat()
    {
        var sample = new ImzmlSample();
        sample.Add(-3, 0, sample.Store("none", Bytes(0.8, 0.9), 2, Cv("MS:1003006"))
            + sample.Store("intensity", Bytes(1f, 2f), 2) + sample.Store("mz", Bytes(100.0, 100), 2));

        Assert.Equal(["-3,0 100:1 100:2"], ReadRun.From(sample.Save(Run)).Lines);
    }

    [Theory]
    [InlineData(100, 250, " 100:{0} 250:9")]
    [InlineData(250, 100, " 100:9 250:{0}")]
    public void A_shared_axis_serves_every_spectrum_sorted_or_not(double first, double second, string expected)
    {
        var sample = new ImzmlSample { FileContent = Cv("IMS:1000030") };
        var axis = sample.Store("mz", Bytes(first, second), 2);
        var xs = Enumerable.Range(1, 4).ToList();
        xs.ForEach(x => sample.Add(x, 1, axis + sample.Store("intensity", Bytes(x, 9f), 2)));

        Assert.Equal(xs.Select(x => $"{x},1" + string.Format(expected, x)), ReadRun.From(sample.Save(Run)).Lines);
    }

    [Fact]
    public void Repeated_positions_and_other_planes_are_noted_but_a_second_polarity_is_no_repeat()
    {
        var sample = Three().Add(1, 1, [100], [1], Cv("MS:1000129")).Add(2, 1, [], []).Add(1, 1, [100], [1], Cv("IMS:1000052", 2));
        sample.SpectrumGroup = Cv("MS:1000128", name: "positive scan");

        var run = ReadRun.From(sample.Save(Run));

        Assert.Equal((6, Polarity.Positive), (run.Readable.Count(true), run.Header.Polarity));
        run.AssertNote("In 1 spectrum, the position repeats");
        run.AssertNote("In 1 spectrum, z is not");
        Assert.Equal(Polarity.Negative, run.Spectra[3].Kind.Polarity);
    }

    [Fact]
    public void Sections_of_a_SCiLS_stack_are_planes_not_repeats()
    {
        static string At(string height) => $"""<userParam name="3DPositionZ" value="{height}"/>""";
        var sample = new ImzmlSample().Add(1, 1, [100], [1], At("0.0")).Add(2, 1, [100], [1], At("0")).Add(1, 1, [100], [1], At("20.5"));

        Assert.StartsWith("In 1 spectrum, z is not", Assert.Single(ReadRun.From(sample.Save(Run)).Notes));
    }

    [Fact]
    public void The_first_of_two_scan_settings_counts()
    {
        static string Settings(int size) => $"<scanSettings>{Cv("IMS:1000046", size)}{Cv("IMS:1000047", size)}</scanSettings>";
        var sample = Three();
        sample.Header = $"<scanSettingsList>{Settings(20)}{Settings(50)}</scanSettingsList>";

        Assert.Equal(20, ReadRun.From(sample.Save(Run)).Header.PixelSizeMicrons);
    }

    [Theory]
    [InlineData("0.05", "UO:0000016", null, null, 50.0)]
    [InlineData("4500", "UO:0000018", null, null, 4.5)]
    [InlineData("12,5", "", "12,5", null, 12.5)]
    [InlineData("100", "", null, "1000", 100.0)]
    [InlineData("10000", "", null, "1000", 100.0)]
    [InlineData("10000", "", null, null, null)]
    [InlineData(null, "", null, "1000", 100.0)]
    public void Pixel_size_follows_its_unit_then_the_extent(string? x, string unit, string? y, string? extent, double? expected)
    {
        var sample = Three();
        sample.Header = Cv("IMS:1000046", x, unit: unit) + Cv("IMS:1000047", y) + Cv("IMS:1000044", extent) + Cv("IMS:1000042", 10);

        Assert.Equal(expected, ReadRun.From(sample.Save(Run)).Header.PixelSizeMicrons);
    }

    [Fact]
    public void Either_file_opens_the_pair_in_any_letter_case()
    {
        Three().Save(_folder["a.b.IMZML"]);
        File.Move(_folder["a.b.ibd"], _folder["a.b.Ibd"]);

        Assert.Equal(ThreeLines, ReadRun.From(_folder["a.b.IMZML"]).Lines);
        Assert.Equal("a.b", ReadRun.From(_folder["a.b.Ibd"]).Header.Name);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Offsets_past_4_GiB_are_followed_even_if_they_overflowed(bool overflowed)
    {
        Skip.If(OperatingSystem.IsWindows(), "Files are not sparse by default on Windows.");
        long[] offsets = [1000, (1L << 31) + 1000, (1L << 32) - 1000, (1L << 32) + 2000, (3L << 31) + 3000];
        var sample = new ImzmlSample();
        var axis = sample.Store("mz", Bytes(100.0), 1);
        foreach (var (index, offset) in offsets.Index())
        {
            sample.Add(index, 1, axis + Array("intensity", overflowed ? unchecked((int)offset) : offset, 1, 4));
        }

        sample.Save(Run);
        using (var ibd = File.OpenHandle(_folder["run.ibd"], FileMode.Open, FileAccess.Write))
        {
            Assert.All(offsets, (offset, index) => RandomAccess.Write(ibd, Bytes(index + 1f), offset));
        }

        Assert.Equal(["0,1 100:1", "1,1 100:2", "2,1 100:3", "3,1 100:4", "4,1 100:5"], ReadRun.From(Run).Lines);
    }

    [Fact]
    public void Reading_allocates_nothing_for_a_spectrum()
    {
        // Few enough for the XML to be parsed on this thread, whose allocations alone are counted.
        var sample = new ImzmlSample();
        for (var i = 0; i < 1000; i++)
        {
            sample.Add(i % 40, i / 40, [100, 250], [1, 2], Cv("MS:1000285", 3.5, "total ion current") + Cv("MS:1000127"));
        }

        using var reader = RunFiles.Open(sample.Save(Run));
        var spectrum = new Spectrum();
        reader.Read(spectrum);
        var before = GC.GetAllocatedBytesForCurrentThread();
        while (reader.Read(spectrum))
        {
        }

        // Less than the smallest object, 24 bytes, for each. The parser does allocate a little when it refills its buffer.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000 * 20);
    }

    private static string Edited(string xml, string pattern, string replacement)
    {
        Assert.Matches(pattern, xml);
        return Regex.Replace(xml, pattern, replacement);
    }
}
