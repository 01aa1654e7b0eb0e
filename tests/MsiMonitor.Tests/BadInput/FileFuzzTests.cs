using System.Text;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Spectra.Tables;
using MsiMonitor.Tests.Bruker;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;
using Xunit.Abstractions;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.BadInput;

[Collection(nameof(Alone))]
public sealed class FileFuzzTests(ITestOutputHelper output) : IDisposable
{
    private const string Spots = "# Export\nSpot index;x;y\n0;110.01;-50\n1;130;-50.02\n2;90;-70\n3;110;-70\n";
    private const string Intensities = "# Export\nm/z;Spot 1;Spot 2;Spot 3;Spot 4\n200,5;2;1;3;6\n100;0;0;0;0,5\n";

    private readonly TempFolder _folder = new();

    private Fuzzer Fuzzer => new(_folder.Path, output);

    private string Run => _folder["run.d"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public Task Imzml_markup()
    {
        var sample = Three();
        sample.FileContent = Cv("IMS:1000031") + Cv("MS:1000127");
        sample.Header = $"""
            <sample name="liver">{Cv("MS:1000834", "DHB")}</sample><userParam name="telemetry laserShots" value="200"/>
            <scanSettings>{Cv("IMS:1000042", 2)}{Cv("IMS:1000043", 2)}{Cv("IMS:1000044", 100)}{Cv("IMS:1000046", 50)}</scanSettings>
            <instrumentConfiguration><referenceableParamGroupRef ref="spectrum"/>{Cv("MS:1000529", "42")}</instrumentConfiguration>
            """;
        foreach (var (terms, bytes) in Encoded().DistinctBy(codec => codec.Terms).Take(4))
        {
            var widths = sample.Store("", Bytes(9f, 9, 9, 9, 9, 9, 9, 9), 8, Cv("MS:1002529"));
            sample.Add(3, sample.Ibd.Count, EightMasses(sample) + sample.Store("intensity", bytes, 8, terms) + widths, Cv("MS:1000128"));
        }

        var path = sample.Save(_folder["run.imzML"]);
        return Fuzzer.RunAsync([File.ReadAllBytes(path)], bytes => ImzmlReadiness.Probe(Save("run.imzML", bytes)).IsReady & IsWhole(path));
    }

    [Fact]
    public Task Imzml_arrays()
    {
        var sample = Three();
        foreach (var (terms, bytes) in Encoded())
        {
            sample.Add(3, sample.Ibd.Count, EightMasses(sample) + sample.Store("intensity", bytes, 8, terms));
        }

        sample.Save(_folder["run.imzML"]);
        return Fuzzer.RunAsync([[.. sample.Ibd]], bytes => IsWhole(Save("run.ibd", bytes)));
    }

    [Theory]
    [InlineData("tsf", "")]
    [InlineData("tdf", "")]
    [InlineData("tsf", "_bin")]
    [InlineData("tdf", "_bin")]
    [InlineData("tsf", "-wal")]
    public Task Bruker_index_frames_and_log(string kind, string suffix)
    {
        using (var writer = new BrukerWriter(_folder["source.d"], kind, "PRAGMA page_size = 512"))
        {
            writer.Execute("UPDATE GlobalMetadata SET Value = hex(zeroblob(600)) WHERE Key = 'Description'; VACUUM");
            for (var x = 1; x <= 24; x++)
            {
                if (kind == "tsf")
                {
                    writer.AddLines(x, 1, [100, 400 + x], [x, 7]);
                }
                else
                {
                    writer.AddScans(x, 1, 2, 2, 10_001, x, 20_001, 7);
                }
            }

            if (suffix != "-wal")
            {
                writer.Execute("UPDATE FrameProperties SET Value = 1; VACUUM");
                writer.Finish();
            }

            Directory.CreateDirectory(Run);
            Directory.GetFiles(_folder["source.d"]).ToList().ForEach(file => File.Copy(file, Path.Combine(Run, Path.GetFileName(file))));
        }

        var name = Path.Combine("run.d", $"analysis.{kind}{suffix}");
        return Fuzzer.RunAsync(
            [File.ReadAllBytes(_folder[name])], bytes => IsWhole(Path.GetDirectoryName(Save(name, bytes))!), kind + suffix);
    }

    /// <summary>Damage to the file seldom gets past zstd, so here the frame is damaged before it is packed.</summary>
    [Fact]
    public async Task Bruker_scans()
    {
        using var writer = new BrukerWriter(Run, "tdf");
        await Fuzzer.RunAsync([Bytes(3, 4, 2, 10_001, 5, 300, 6, 20_001, 7, 10_001, 8)], bytes =>
        {
            int[] words = [.. bytes.Chunk(4).Where(word => word.Length == 4).Select(word => BitConverter.ToInt32(word))];
            writer.Execute("DELETE FROM Frames; DELETE FROM MaldiFrameInfo; DELETE FROM FrameProperties; PRAGMA wal_checkpoint(TRUNCATE)");
            writer.Frames = 0;
            writer.AddScans(1, 1, words is [] ? [0] : words);
            return IsWhole(Run);
        });
    }

    [Fact]
    public Task Peak_tables() => Fuzzer.RunAsync(
        Texts(
            "x,y,104.107,m/z 760.585,note\n1,1,0,1234,a\n2,1,2.5,7,\"b, c\"\n1,2,NA,1e3,\n",
            "sep=;\r\nLiver\r\n# Export\r\n\"Y\";\"X\";\"104,107 Da\";X760.585\r\n1;1;0,5;1.234,5\r\n1;2;2;7\r\n"),
        bytes => IsWhole(Save("run.csv", bytes)));

    [Theory]
    [InlineData("spots.csv", Spots)]
    [InlineData("values.csv", Intensities)]
    public Task Spot_exports(string name, string text)
    {
        File.WriteAllText(_folder["spots.csv"], Spots);
        File.WriteAllText(_folder["values.csv"], Intensities);
        return Fuzzer.RunAsync(Texts(text), bytes => IsWhole(Save(name, bytes)), name);
    }

    [Fact]
    public Task Images() => Fuzzer.RunAsync(
        Texts(",,\n1.5,,0\n,2,NA\n", "Liver\r\n1,5;2;3\r\n4;5;6\r\n", "# Export\n1e3 2 nan\n4 5 6\n"),
        bytes =>
        {
            var image = IonImageCsv.Read(Save("image.csv", bytes));
            Assert.DoesNotContain(image.Values, double.IsInfinity);
            Assert.Contains(image.Values, double.IsFinite);
            return true;
        });

    [Theory]
    [InlineData("regions.csv", "x,y,region\n1,1,cortex\n2,1,\"white, matter\"\n2,2,\n1,2,cortex\n")]
    [InlineData("regions.geojson", """
        {"type": "FeatureCollection", "features": [
        {"geometry": {"type": "Polygon", "coordinates": [[[0, 0], [4.5, 0], [4.5, 9], [0, 0]]]}, "properties": {"name": "cortex"}},
        {"geometry": {"type": "MultiPolygon", "coordinates": [[[[5, 0], [9, 0], [9, 9]], [[7, 1], [8, 1], [8, 3]]]]},
        "properties": {"classification": {"name": "Tumor"}}}]}
        """)]
    public Task Regions(string name, string text)
    {
        Pixel[] pixels = [.. Enumerable.Range(0, 100).Select(i => new Pixel(i % 10, i / 10))];
        return Fuzzer.RunAsync(Texts(text), bytes => RegionMap.Read(Save(name, bytes), pixels).Count > 0, name);
    }

    [Fact]
    public Task Configuration() => Fuzzer.RunAsync(
        Texts(
            """
            data_folder = 'data'
            intake = { tile_pattern = "<run>_<N>", gap_seconds = 2.5 }
            [checks]
            matrix = "C7H6O4"
            ions = [760.585, 800]
            corner_legs = [1, 2, 3, 4]
            [[instruments]]
            name = "flex"
            folder = "~/flex"
            checks.mass_drift.limit_ppm = 5
            [[methods]]
            name = "lipids"
            instruments = ["flex"]
            runs = "brain*"
            polarity = "positive"
            """,
            """
            [http]
            urls = ["http://127.0.0.1:9574"]
            public_url = "https://msi.example:9574"
            hosts = "msi.example"
            [mqtt]
            broker = "mqtts://broker.example:8883"
            instruments = ["flex"]
            [reports]
            at = "02:00"
            time_zone = "Europe/Berlin"
            [trends.charts]
            ewma_lambda = 0.2
            [[receivers]]
            name = "lab"
            kind = "webhook"
            url = "https://hooks.example/a"
            """),
        bytes => SettingsFile.ChecksFor(Save("lab.toml", bytes), instrument: null, new RunHeader { Name = "brain" }) is not null);

    private static byte[][] Texts(params string[] texts) => [.. texts.Select(Encoding.UTF8.GetBytes)];

    private static IEnumerable<(string Terms, byte[] Bytes)> Encoded() => ImzmlCodecTests.Lossless.Select(row =>
        (string.Concat(((string)row[0]).Split(' ').Select(term => Cv(term))), Convert.FromHexString((string)row[1])));

    private static string EightMasses(ImzmlSample sample) => sample.Store("mz", Bytes(1f, 2, 3, 4, 5, 6, 7, 8), 8, Cv("MS:1000521"));

    /// <summary>Whatever a reader delivers keeps the promises of <see cref="Spectrum"/>.</summary>
    private static bool IsWhole(string path)
    {
        var run = ReadRun.From(path);
        foreach (var spectrum in run.Spectra)
        {
            var mz = spectrum.Mz.ToArray();
            Assert.Equal(mz.Order(), mz);
            Assert.DoesNotContain(mz, one => one is not (>= 0 and < Limits.Mz));
            Assert.DoesNotContain(spectrum.Intensity.ToArray(), height => !double.IsFinite(height));
        }

        Assert.True(run.Header.PixelSizeMicrons is null or (>= 0 and < double.PositiveInfinity), "The pixel size is no length.");
        return run.Readable.All(isReadable => isReadable);
    }

    private string Save(string name, byte[] bytes)
    {
        File.Delete(_folder[name]);
        File.WriteAllBytes(_folder[name], bytes);
        return _folder[name];
    }
}
