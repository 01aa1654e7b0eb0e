using MsiMonitor.Service.Forwarding;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Bruker;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.Reading;

public sealed class ScanKindTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["run.imzML"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_default_kind_is_MS1_of_unknown_polarity()
    {
        Assert.Equal(new ScanKind(1, Polarity.Unknown), default);
        Assert.Equal(new ScanKind(0, Polarity.Unknown), default);
        Assert.Equal((1, false, "MS1"), (default(ScanKind).MsLevel, default(ScanKind).IsTandem, default(ScanKind).ToString()));
    }

    [Theory]
    [InlineData("", "", "", "MS1")]
    [InlineData("ms1", "ms1 0 -", "", "negative MS1")]
    [InlineData("", "", "2 +", "positive MS/MS")]
    [InlineData("", "3", "", "MS3")]
    [InlineData("msn", "", "", "MS/MS")]
    [InlineData("msn ms1 + -", "", "", "MS1")]
    [InlineData("+", "", "", "positive MS1")]
    [InlineData("ms1", "msn 0", "", "MS/MS")]
    [InlineData("ms1", "ms1 2", "", "MS/MS")]
    [InlineData("msn", "", "msn 1", "MS1")]
    [InlineData("ms1 +", "ms1 1 +", "2 -", "negative MS/MS")]
    [InlineData("", "2", "0", "MS/MS")]
    [InlineData("", "-", "+ -", "negative MS1")]
    [InlineData("ms1", "ms1 0", "precursor", "MS/MS")]
    [InlineData("", "", "1 precursor", "MS1")]
    [InlineData("", "", "no-precursor", "MS1")]
    [InlineData("", "", "NA", "MS1")]
    [InlineData("", "", "1e9", "MS1")]
    public void The_term_nearest_to_the_spectrum_gives_its_kind(string file, string group, string own, string expected)
    {
        var sample = new ImzmlSample { FileContent = Terms(file), SpectrumGroup = Terms(group) }.Add(1, 1, [100], [1], Terms(own));
        const string reference = """<referenceableParamGroupRef ref="spectrum"/>""";

        Assert.Equal([expected], Kinds(sample.Save(Run)));

        // The same with the group named last, and with the spectrum's terms on its scan.
        Assert.Equal([expected], Kinds(sample.Save(Run, xml => xml.Replace(reference, "").Replace("</scan>", reference + "</scan>"))));
        sample = new ImzmlSample { FileContent = Terms(file), SpectrumGroup = Terms(group) }.Add(1, 1, [100], [1]);
        Assert.Equal([expected], Kinds(sample.Save(Run, xml => xml.Replace("<scan>", "<scan>" + Terms(own)))));
    }

    [Fact]
    public async Task Kinds_at_one_position_are_no_repeats_and_info_lists_them()
    {
        var sample = new ImzmlSample()
            .Add(1, 1, [100], [1], Terms("+ 2")).Add(1, 1, [100], [1], Terms("+ 1")).Add(1, 1, [100], [1], Terms("- 1"))
            .Add(2, 1, [100], [1]);

        var info = (await CommandResult.RunAsync("info", sample.Save(Run), "--json")).Json;

        Assert.Equal((4, "positive"), (info.GetProperty("spectra").GetInt32(), info.GetProperty("polarity").GetString()));
        Assert.Equal(
            "The run has 1 positive MS/MS spectrum, 2 positive MS1 spectra and 1 negative MS1 spectrum. Its main kind is positive MS1.",
            Assert.Single(info.GetProperty("notes").EnumerateArray()).GetString());
    }

    [Fact]
    public void Profiles_in_MS1_do_not_make_curves_of_evenly_spaced_fragments()
    {
        double[] axis = [.. Enumerable.Range(0, 200).Select(i => 500 + (0.01 * i))];
        float[] hump = [.. Enumerable.Range(0, 200).Select(i => MathF.Exp(-MathF.Pow((i - 100) / 20f, 2)))];
        var sample = new ImzmlSample { SpectrumGroup = Cv("MS:1000127") }
            .Add(1, 1, axis, hump, Terms("1")).Add(1, 1, axis[..6], [9, 1, 7, 1, 8, 1], Terms("2"));

        Assert.Equal([true, false], ReadRun.From(sample.Save(Run)).Spectra.Select(spectrum => spectrum.IsProfile));
    }

    [Theory]
    [InlineData("tsf")]
    [InlineData("tdf")]
    public async Task Bruker_frames_keep_their_kinds_while_they_grow_and_when_replayed_as_tiles(string format)
    {
        string[] expected = ["positive MS1", "positive MS/MS", "negative MS1", "negative MS/MS", "positive MS/MS"];
        using var writer = new BrukerWriter(_folder["run.d"], format);
        foreach (var (x, polarity, type) in new[] { (1, '+', 0), (1, '+', 2), (1, '-', 0), (1, '-', 8), (2, '+', 10) })
        {
            (writer.Polarity, writer.MsMsType) = (polarity, type);
            if (format == "tsf")
            {
                writer.AddLines(x, 1, [500], [7]);
            }
            else
            {
                writer.AddScans(x, 1, 1, 20_000, 7);
            }

            Assert.Equal(expected[..writer.Frames], Kinds(_folder["run.d"]));
        }

        writer.Finish();
        await CommandResult.RunAsync("replay", _folder["run.d"], "--to", _folder["tiles"], "--rate", "0", "--tile-pixels", "2");

        Assert.Empty(ReadRun.From(_folder["run.d"]).Notes);
        Assert.Equal(3, Directory.GetFiles(_folder["tiles"], "*.imzML").Length);
        Assert.Equal(expected, Kinds(_folder["tiles"]));
    }

    [Fact]
    public void A_forwarded_tile_keeps_every_kind_whatever_its_header_says()
    {
        ScanKind[] kinds = [new(2, Polarity.Negative), new(1, Polarity.Positive), new(3, Polarity.Positive), new(1, Polarity.Negative)];
        Spectrum[] spectra = [.. kinds.Select(kind => new Spectrum { Pixel = new(1, 1), Kind = kind })];
        spectra[^1].MarkDamaged("it is cut off");

        TilePair.Write(Run, new RunHeader { Name = "run", Polarity = Polarity.Positive }, spectra);

        var run = ReadRun.From(Run);
        Assert.Equal(kinds, run.Spectra.Select(spectrum => spectrum.Kind));
        Assert.DoesNotContain(run.Notes, note => note.Contains("repeats"));
    }

    [Fact]
    public void A_tile_that_gives_no_polarity_has_that_of_the_first()
    {
        new ImzmlSample().Add(1, 1, [100], [1], Terms("-")).Save(_folder["a.tile1.imzML"]);
        new ImzmlSample().Add(1, 2, [100], [1]).Save(_folder["a.tile2.imzML"]);
        new ImzmlSample().Add(1, 3, [100], [1], Terms("+")).Save(_folder["a.tile3.imzML"]);

        Assert.Equal(["negative MS1", "negative MS1", "positive MS1"], Kinds(_folder[""]));
    }

    [Fact]
    public void Most_spectra_of_a_mixed_run_are_read_and_chosen_without_allocating()
    {
        // Small enough for its XML to be parsed on this thread.
        var sample = new ImzmlSample();
        for (var i = 0; i < 1_000; i++)
        {
            sample.Add(1 + (i / 2 % 25), 1 + (i / 50), [100], [1], Terms(i % 2 == 0 ? "ms1 1 +" : "msn 2 - precursor"));
        }

        using var reader = new SingleKindRun(() => RunFiles.Open(sample.Save(Run)), default, CancellationToken.None).Open();
        var (spectrum, allocating) = (new Spectrum(), 0);
        for (var before = 0L; reader.Read(spectrum); before = GC.GetAllocatedBytesForCurrentThread())
        {
            allocating += GC.GetAllocatedBytesForCurrentThread() > before ? 1 : 0;
        }

        // Of 500 calls. Any file costs an allocation now and then, but one for each spectrum would show in all of them.
        Assert.InRange(allocating, 1, 250);
    }

    [SkippableFact]
    public void The_boilerplate_of_public_files_makes_none_of_them_mixed_or_tandem()
    {
        var files = Directory.GetFiles(Prerequisite.SharedData("imzml"), "*", SearchOption.AllDirectories).Where(TilePattern.IsImzml);
        var read = 0;
        foreach (var file in files.Where(file => File.Exists(Path.ChangeExtension(file, ".ibd"))))
        {
            var run = ReadRun.From(file);
            Assert.All(run.Spectra, spectrum => Assert.Equal(new ScanKind(1, run.Header.Polarity), spectrum.Kind));
            read++;
        }

        Assert.True(read > 10);
    }

    [Fact]
    public void The_main_kind_is_MS1_then_the_most_frequent_then_the_earliest()
    {
        KindCount tandem = new(2, Polarity.Positive, 90), negative = new(1, Polarity.Negative, 5), positive = new(1, Polarity.Positive, 5);

        Assert.Null(new KindCensus().Main);
        Assert.Equal("positive MS/MS", $"{new KindCensus(tandem).Main}");
        Assert.Equal("negative MS1", $"{new KindCensus(tandem, negative, positive).Main}");
        Assert.Equal("positive MS1", $"{new KindCensus(tandem, negative, positive, positive).Main}");
    }

    private static string[] Kinds(string path) => [.. ReadRun.From(path).Spectra.Select(spectrum => spectrum.Kind.ToString())];

    /// <summary>Any other word is an MS level.</summary>
    private static string Terms(string words) => string.Concat(words.Split(' ').Select(word => word switch
    {
        "" => "",
        "+" => Cv("MS:1000130"),
        "-" => Cv("MS:1000129"),
        "ms1" => Cv("MS:1000579"),
        "msn" => Cv("MS:1000580"),
        "precursor" => $"<precursorList><precursor><selectedIon>{Cv("MS:1000744", 760.5)}</selectedIon></precursor></precursorList>",
        "no-precursor" => """<precursorList count="0"/>""",
        _ => Cv("MS:1000511", word),
    }));
}
