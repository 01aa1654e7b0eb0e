using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.Reading;

public sealed class ImzmlDamageTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["run.imzML"];

    private string Ibd => _folder["run.ibd"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("NA", 2, 16)]
    [InlineData("", 2, 16)]
    [InlineData("0", 2, 16)]
    [InlineData("-1", 2, 16)]
    [InlineData("16.5", 2, 16)]
    [InlineData("1e300", 2, 16)]
    [InlineData("16", 1, 8)]
    [InlineData("16", 2, 15)]
    [InlineData("16", -2, 16)]
    [InlineData("16", 0, 16)]
    [InlineData("16", 2_000_000_000, 16)]
    [InlineData("16", 2_000_000_000, 16_000_000_000)]
    public void A_bad_location_costs_one_spectrum(string offset, long count, long bytes)
    {
        var sample = Three();
        sample.Add(2, 2, Array("mz", offset, count, bytes) + sample.Store("intensity", Bytes(1f, 2f), 2)).Add(3, 2, [100], [7]);

        var run = ReadRun.From(sample.Save(Run));

        Assert.Equal([.. ThreeLines, "damaged", "3,2 100:7"], run.Lines);
        run.AssertNote("1 spectrum could not be read");
    }

    [Theory]
    [InlineData(double.NaN, 200, 1)]
    [InlineData(100, double.NaN, 1)]
    [InlineData(-5, 200, 1)]
    [InlineData(100, 1e30, 1)]
    [InlineData(0, 0, 0)]
    [InlineData(100, 200, float.NaN)]
    [InlineData(100, 200, float.PositiveInfinity)]
    public void Impossible_values_cost_one_spectrum(double first, double second, float intensity) =>
        Assert.Equal([.. ThreeLines, "damaged"], ReadRun.From(Three().Add(2, 2, [first, second], [1, intensity]).Save(Run)).Lines);

    [Fact]
    public void A_spectrum_without_a_position_or_without_arrays_is_damaged()
    {
        Three().Add(77, 2, [100], [1]).Add(3, 2, "").Save(Run, xml => xml.Replace("\"77\"", "\"NA\""));

        Assert.Equal([.. ThreeLines, "damaged", "damaged"], ReadRun.From(Run).Lines);
    }

    [Fact]
    public void Intensities_are_not_taken_for_a_continuous_file_s_masses()
    {
        var sample = new ImzmlSample { FileContent = Cv("IMS:1000030") }.Add(1, 1, [100, 250], [1, 2]).Add(2, 1, [9, 3], [1, 2]);

        Assert.Equal([true, false], ReadRun.From(sample.Save(Run)).Readable);
    }

    [Fact]
    public void An_ibd_cut_anywhere_is_not_ready_and_loses_only_the_spectra_it_lacks()
    {
        var whole = File.ReadAllBytes(Path.ChangeExtension(Three().Save(Run), ".ibd"));
        for (var length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(Ibd, whole[..length]);

            Assert.Equal(length == whole.Length, ImzmlReadiness.Probe(Run).IsReady);
            Assert.Equal([length >= 40, length >= 64, length >= 88], ReadRun.From(Run).Readable);
        }
    }

    [Fact]
    public void Xml_cut_anywhere_is_not_ready_and_never_passes_for_whole()
    {
        var whole = File.ReadAllText(Three().Save(Run));
        for (var length = 0; length < whole.Length; length += length > whole.Length - 40 ? 1 : 13)
        {
            File.WriteAllText(Run, whole[..length]);
            var closed = whole.AsSpan(0, length).Count("</spectrum>");

            Assert.False(ImzmlReadiness.Probe(Run).IsReady);
            if (closed == 0)
            {
                Assert.StartsWith(Run, ReadRun.Refusal(Run));
            }
            else
            {
                // Once the list is closed, no spectrum can have been lost.
                string[] loss = whole.AsSpan(0, length).Contains("</spectrumList>", StringComparison.Ordinal) ? [] : ["damaged"];
                Assert.Equal([.. ThreeLines[..closed], .. loss], ReadRun.From(Run).Lines);
            }
        }
    }

    [Fact]
    public void A_missing_ibd_is_waited_for_and_named()
    {
        Three().Save(Run);
        File.Move(Ibd, Run + ".ibdtmp");

        Assert.Contains("run.ibd is missing", ImzmlReadiness.Probe(Run).Reason);
        Assert.Contains("run.ibd is missing", ReadRun.Refusal(Run));
    }

    [Fact]
    public void A_closed_file_without_spectra_is_not_waited_for()
    {
        new ImzmlSample().Save(Run);

        Assert.True(ImzmlReadiness.Probe(Run).IsReady);
        Assert.Contains("no spectra", ReadRun.Refusal(Run));
    }

    [Fact]
    public void Files_are_read_while_their_writer_holds_them()
    {
        Three().Save(Run, encoding: System.Text.Encoding.Unicode);
        using var xml = new FileStream(Run, FileMode.Append, FileAccess.Write, FileShare.Read);
        using var ibd = new FileStream(Ibd, FileMode.Append, FileAccess.Write, FileShare.Read);

        Assert.True(ImzmlReadiness.Probe(Run).IsReady);
        Assert.Equal(ThreeLines, ReadRun.From(Run).Lines);
    }
}
