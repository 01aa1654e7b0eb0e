using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;
using ZstdSharp;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.BadInput;

public sealed class ImzmlLimitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["run.imzML"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Elements_nest_64_deep()
    {
        string Nested(int levels) => WithHeader(Repeat("<a>", levels - 1) + Repeat("</a>", levels - 1));

        Assert.Equal(ThreeLines, ReadRun.From(Nested(64)).Lines);
        AssertRefused(Nested(65), "64 levels of nesting");
    }

    [Theory]
    [InlineData("<a b='*'/>")]
    [InlineData("<a*/>")]
    [InlineData("<a>*</a>")]
    [InlineData("<a><![CDATA[*]]></a>")]
    [InlineData("<!--*--><a/>")]
    public void A_token_has_a_million_characters_in_the_header_and_in_a_spectrum(string form)
    {
        string Token(int length) => form.Replace("*", new string('x', length));

        Assert.Equal(ThreeLines, ReadRun.From(WithHeader(Repeat(Token(999_900), 3))).Lines);
        AssertRefused(WithHeader(Token(999_900) + Token(1_100_000)), "1,000,000 characters");
        AssertRefused(Three().Add(2, 2, [1], [1], Token(1_100_000)).Save(Run), "1,000,000 characters");
    }

    [Fact]
    public void Names_that_never_repeat_are_refused() =>
        AssertRefused(WithHeader(string.Concat(Enumerable.Range(0, 10_001).Select(i => $"<a{i}/>"))), "10,000 different names");

    [Fact]
    public void A_group_that_doubles_itself_is_refused() => AssertRefused(
        new ImzmlSample { SpectrumGroup = Cv("MS:1000127") + Repeat("<referenceableParamGroupRef ref='spectrum'/>", 60) }.Save(Run),
        "100,000 parameters");

    [Theory]
    [InlineData("<!DOCTYPE mzML [<!ENTITY e 'liver'>]>")]
    [InlineData("<!DOCTYPE mzML [<!ENTITY a 'liver'><!ENTITY b '&a;&a;&a;'><!ENTITY e '&b;&b;&b;'>]>")]
    [InlineData("<!DOCTYPE mzML [<!ENTITY e SYSTEM 'FOLDER/name.txt'>]>")]
    [InlineData("<!DOCTYPE mzML [<!ENTITY % p SYSTEM 'FOLDER/names.dtd'>%p;]>")]
    [InlineData("<!DOCTYPE mzML SYSTEM 'FOLDER/names.dtd'>")]
    public void A_DTD_is_never_applied_and_no_entity_is_expanded(string declaration)
    {
        File.WriteAllText(_folder["name.txt"], "liver");
        File.WriteAllText(_folder["names.dtd"], "<!ENTITY e 'liver'>");
        var sample = Three();
        sample.Header = "<sample name='&e;'/>";
        string Save(int padding) => sample.Save(Run, xml =>
            xml.Replace("<mzML ", $"{declaration.Replace("FOLDER", new Uri(_folder.Path).AbsoluteUri)}{new string(' ', padding)}<mzML "));

        Assert.Equal("&e;", ReadRun.From(Save(0)).Header.Sample);

        // So far ahead of the root, it is no longer cut off before the parser sees it.
        Assert.Contains("not imzML", ReadRun.Refusal(Save(10_000)));
    }

    [Theory]
    [InlineData(32_000_001, 8, "limit of 32,000,000")]
    [InlineData(2, 256_000_001, "limit of 256 MB")]
    public void An_array_that_claims_too_much_costs_its_spectrum_and_is_not_read(long count, long bytes, string limit)
    {
        var run = ReadRun.From(Three().Add(2, 2, Array("mz", 16, count, bytes) + Array("intensity", 16, count, bytes)).Save(Run));

        Assert.Equal([.. ThreeLines, "damaged"], run.Lines);
        run.AssertNote(limit);
    }

    [Theory]
    [InlineData("MS:1000523", 0, 1_000, "limit of 256 MB")]
    [InlineData("IMS:1100000", 1, 33, "limit of 32,000,000")]
    [InlineData("MS:1002313", 0x88, 100, "limit of 32,000,000")]
    public void An_array_of_undeclared_length_is_unpacked_only_to_the_limit(string term, byte value, int megabytes, string limit)
    {
        using var zstd = new Compressor(1);
        var frame = zstd.Wrap(Enumerable.Repeat(value, 1_000_000).ToArray()).ToArray();
        var sample = new ImzmlSample { MzGroup = Cv(term) + Cv("MS:1003780") };
        var mz = sample.Store("mz", [.. Enumerable.Repeat(frame, megabytes).SelectMany(bytes => bytes)], count: 7);

        ReadRun.From(sample.Add(1, 1, mz.Replace(Cv("IMS:1000103", 7), "")).Save(Run)).AssertNote(limit);
    }

    [Fact]
    public void A_position_beyond_32_bits_costs_its_spectrum()
    {
        var run = ReadRun.From(Three().Add(int.MaxValue, 1, [1], [1]).Save(Run, xml => xml.Replace("2147483647", "2147483648")));

        Assert.Equal([.. ThreeLines, "damaged"], run.Lines);
        run.AssertNote("within ±2,147,483,647");
    }

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    /// <summary>A watched folder must not wait for such a file to get better.</summary>
    private static void AssertRefused(string path, string limit)
    {
        Assert.StartsWith($"{path}: its XML exceeds the limit of {limit}", ReadRun.Refusal(path));
        Assert.True(ImzmlReadiness.Probe(path).IsReady);
    }

    private string WithHeader(string xml)
    {
        var sample = Three();
        sample.Header = xml;
        return sample.Save(Run);
    }
}
