using System.IO.Compression;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.Reading;

/// <summary>The encoded bytes come from Python's zlib, lzma and lz4, NumPy, the zstd tool, and the MS-Numpress C++ library.</summary>
public sealed class ImzmlCodecTests : IDisposable
{
    private const string Zstd = "28B52FFD0458ED0000A80000E040000096430080964300B888478000C288470200BBAC166803CD20319F";
    private const string LinearZlib = "789C73E8776080810869060603DB900DD9DD0217DB5526D855DCBE21E361E500007C17094D";
    private const string WideDictionary = "28B52FFD0058A50100B4022C000700800000000080B8B8C200E09696888888004043434747470001020304050506"
        + "00000000000000000200C0E0016001";
    private const string Xz = "FD377A585A000004E6D6B4460200210116000000742FE5A3E0001F00175D000069B6612FE65607896BBC1A6E57AE32C12F2DB397"
        + "00000000F36D199B92EEE03B00013320D3F083EF1FB6F37D010000000004595A";
    private const string Lz4Frame = "04224D18684020000000000000003020000080000000000000E040000096430080964300B8884780B8884780B88847"
        + "00C2884700000000";

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string> Lossless => new()
    {
        { "MS:1000574", "789C63600081070E0C0CD39C191A807847877B0314331CEA70070084C40A79" },
        { "MS:1003780", Zstd },
        { "MS:1003781", "28B52FFD0058010100000000000080800000000080B8B8B8C200E09696888888880040434347474747" },
        { "MS:1003782", "28B52FFD005865010034022C000700800000000080B8B8C200E096968888880040434347474700010203040505060200C0E0016001" },
        { "MS:1003782", WideDictionary },
        { "MS:1003783", "28B52FFD0058190100408F40000000000000000000581B0000303D54B06B8B10D18724903E78DBD81C483A40" },
        { "MS:1003784", "28B52FFD00589100008775C215D213071113171113171113481110" },
        { "IMS:1005003", Zstd },
        { "IMS:1005001", Xz },
        { "IMS:1005002", "11000100F00BE040000096430080964300B8884780B8884780B8884700C28847" },
        { "IMS:1005002", Lz4Frame },
        { "MS:1002312", "408F40000000000000000000581B0000303D54B06B8B10D18724903E78DBD81C483A40" },
        { "MS:1002313", "8775C215D213071113171113171113481110" },
        { "MS:1002746", LinearZlib },
        { "MS:1002312 MS:1000574", LinearZlib },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Lossless))]
    public void Decodes(string terms, string hex) =>
        Assert.Equal([0, 7, 300, 301, 70000, 70001, 70001, 70020], Read(terms, Convert.FromHexString(hex)).Spectra[0].Intensity.ToArray());

    [Theory]
    [MemberData(nameof(Lossless))]
    public void Half_of_an_encoded_array_is_damage(string terms, string hex) =>
        Assert.Equal([false], Read(terms, Convert.FromHexString(hex)[..(hex.Length / 4)]).Readable);

    [Fact]
    public void Decodes_short_logged_floats_as_the_reference_library_does()
    {
        var run = Read("MS:1002314", Convert.FromHexString("40B388000000000000009D28786F886FE5D9E5D9E5D9E7D9"));

        Assert.Equal(
            [0, 6.999668, 300.027012, 300.991841, 69995.463617, 69995.463617, 69995.463617, 70023.467803],
            run.Spectra[0].Intensity.ToArray().Select(value => Math.Round(value, 6)));
    }

    [Fact]
    public void An_index_beyond_the_dictionary_is_damage()
    {
        const string Hex = "28B52FFD005865010034022C000700800000000080B8B8C200E096968888880040434347474700010203040505070200C0E0016001";

        Assert.Equal([false], Read("MS:1003782", Convert.FromHexString(Hex)).Readable);
    }

    [Fact]
    public void Inflating_stops_soon_after_the_declared_length()
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(new byte[20_000_000]);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal([false], Read("MS:1000574", packed.ToArray()).Readable);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    [Theory]
    [InlineData("MS:1003089", "truncation, delta prediction and zlib compression")]
    [InlineData("MS:1999999", "future compression")]
    public void Any_other_codec_is_refused_by_name(string accession, string name)
    {
        var sample = Three();
        sample.IntensityGroup += Cv(accession, name: name);

        Assert.Contains($"\"{name}\" is not supported", ReadRun.Refusal(sample.Save(_folder["run.imzML"])));
    }

    private ReadRun Read(string terms, byte[] encoded)
    {
        var sample = new ImzmlSample();
        sample.IntensityGroup += string.Concat(terms.Split(' ').Select(term => Cv(term)));
        sample.Add(1, 1, sample.Store("mz", Bytes(1.0, 2, 3, 4, 5, 6, 7, 8), 8) + sample.Store("intensity", encoded, 8));
        return ReadRun.From(sample.Save(_folder["run.imzML"]));
    }
}
