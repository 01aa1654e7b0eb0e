using System.Security.Cryptography;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Tests.Peaks;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reading;

public sealed class ImzmlWriterTests : IDisposable
{
    private static readonly RunHeader Header = new()
    {
        Name = "run",
        Polarity = Polarity.Negative,
        Matrix = "α-CHCA <5 mg/mL> & \"TFA\" &amp;",
        Instrument = "rapifleX",
        SerialNumber = "1834948",
        PixelSizeMicrons = 12.5,
        StartedAt = new DateTimeOffset(2025, 3, 4, 5, 6, 7, TimeSpan.Zero),
    };

    private readonly TempFolder _folder = new();

    private string Run => _folder["run.imzML"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void What_is_written_is_read_back()
    {
        var peaks = new Spectrum { Pixel = new Pixel(-2, 7) };
        peaks.Reset(2, withWidths: true);
        (peaks.Mz[0], peaks.Intensity[0], peaks.Width[0]) = (400.123456789, 3, 0.02);
        (peaks.Mz[1], peaks.Intensity[1], peaks.Width[1]) = (800, 4.5, double.NaN);
        var damaged = new Spectrum();
        damaged.MarkDamaged("it is");

        var run = WriteAndRead(Header, peaks, damaged, new Spectrum(), Profiles.Reflector(1, (800, 500)));

        Assert.Equal(Header, run.Header with { DeclaredRaster = null });
        Assert.Equal(["-2,7 400.123456789:3 800:4.5", "0,0"], run.Lines[..2]);
        Assert.Equal([0.02, double.NaN], run.Spectra[0].Width.ToArray().Select(width => Math.Round(width, 8)));
        Assert.Equal([false, false, true], run.Spectra.Select(spectrum => spectrum.IsProfile));
        Assert.Contains(Convert.ToHexString(SHA1.HashData(File.ReadAllBytes(_folder["run.ibd"]))), File.ReadAllText(Run));
    }

    [Fact]
    public void Characters_that_xml_cannot_hold_are_dropped() =>
        Assert.Equal("DHB", WriteAndRead(Header with { Matrix = "D\u0001HB" }, new Spectrum()).Header.Matrix);

    [Fact]
    public void No_imzml_is_seen_before_the_end_and_an_abandoned_writer_leaves_nothing()
    {
        ImzmlSample.Three().Save(Run);
        using (var writer = new ImzmlWriter(Run, Header))
        {
            writer.Write(new Spectrum());
            Assert.False(File.Exists(Run));
        }

        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    private ReadRun WriteAndRead(RunHeader header, params Spectrum[] spectra)
    {
        using (var writer = new ImzmlWriter(Run, header))
        {
            Array.ForEach(spectra, writer.Write);
            writer.Complete();
        }

        return ReadRun.From(Run);
    }
}
