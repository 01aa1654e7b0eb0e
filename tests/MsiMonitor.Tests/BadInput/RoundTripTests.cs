using System.IO.Compression;
using System.Text;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;
using MsiMonitor.Tests.Bruker;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.BadInput;

/// <summary>Properties of the parsers: random content, written here in a random form, is read back as it was.</summary>
public sealed class RoundTripTests : IDisposable
{
    private static readonly Encoding[] Encodings = [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    private readonly TempFolder _folder = new();
    private Random _random = null!;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Imzml_in_any_number_type_compression_order_and_encoding() => ForAll(() =>
    {
        var (sample, lines) = (new ImzmlSample { MzGroup = "", IntensityGroup = "" }, new List<string>());
        foreach (var (x, y) in Pixels())
        {
            var points = Masses(least: 0).Select(mz => (Mz: mz, Height: (double)_random.Next(1_000_000))).ToArray();
            lines.Add(Line(x, y, points));
            _random.Shuffle(points);
            var mz = Store(sample, "mz", [.. points.Select(point => point.Mz)]);
            var heights = Store(sample, "intensity", [.. points.Select(point => point.Height)]);
            sample.Add(x, y, Pick(mz + heights, heights + mz));
        }

        Assert.Equal(lines, ReadRun.From(sample.Save(_folder["run.imzML"], encoding: Pick(Encodings))).Lines);
    });

    [Fact]
    public void A_Bruker_frame_is_the_sum_of_its_scans() => ForAll(cases: 10, property: () =>
    {
        var (folder, frames) = (_folder[$"{_random.Next()}.d"], new List<(int Index, int Height)[]>());
        using var writer = new BrukerWriter(folder, "tdf");
        foreach (var (x, y) in Pixels())
        {
            var scans = Some(() => Some(() => 10_000 + _random.Next(12), least: 0).Distinct().Order().ToArray());
            var points = scans.SelectMany(scan => scan.Select((index, i) =>
                (Index: index, Step: index - (i == 0 ? -1 : scan[i - 1]), Height: _random.Next(1, 100_000)))).ToArray();
            var lengths = scans.SkipLast(1).Select(scan => 2 * scan.Length);
            writer.AddScans(x, y, [scans.Length, .. lengths, .. points.SelectMany(point => new[] { point.Step, point.Height })]);
            frames.Add([.. points.GroupBy(point => point.Index).Select(same => (same.Key, same.Sum(point => point.Height))).Order()]);
        }

        writer.Finish();

        Assert.Equal(frames, ReadRun.From(folder).Spectra.Select(spectrum => spectrum.Mz.ToArray()
            .Zip(spectrum.Intensity.ToArray(), (mz, height) => ((int)Math.Round(1000 * Math.Sqrt(mz)), (int)height)).ToArray()));
    });

    [Fact]
    public void A_peak_table_in_any_dialect() => ForAll(() =>
    {
        var masses = Masses(least: 1);
        var rows = Pixels().Select(at => (at.X, at.Y, Heights: masses.Select(_ => Height()).ToArray())).ToArray();

        var path = Save([["x", "y", .. masses], .. rows.Select(row => (object[])[row.X, row.Y, .. row.Heights])]);

        Assert.Equal(rows.Select(row => Line(row.X, row.Y, masses.Zip(row.Heights))), ReadRun.From(path).Lines);
    });

    [Fact]
    public void An_image_in_any_dialect() => ForAll(() =>
    {
        var width = _random.Next(2, 9);
        var rows = Some(() => Enumerable.Range(0, width).Select(_ => _random.Next(4) == 0 ? double.NaN : Height()).ToArray());
        rows[^1][0] = 0.5;

        var image = IonImageCsv.Read(Save(rows.Select(row => row.Select(cell => double.IsNaN(cell) ? Pick("", "NA") : (object)cell))));

        Assert.Equal(width, image.Width);
        Assert.Equal(rows.SelectMany(row => row), image.Values);
    });

    [Fact]
    public void Regions_of_any_name_in_any_dialect() => ForAll(() =>
    {
        var rows = Pixels().Select(at => (At: at, Name: $"a{Text("\",; \t#'µ脳1.")}z")).ToArray();

        var map = RegionMap.Read(Save([["x", "y", "region"], .. rows.Select(row => (object[])[row.At.X, row.At.Y, row.Name])]), []);

        Assert.Equal(rows.Select(row => row.Name), rows.Select(row => map[row.At]));
    });

    [Fact]
    public void A_separator_in_every_name_does_not_outvote_the_header()
    {
        File.WriteAllText(_folder["a.csv"], "x,y,region\n1,1,tumour; necrotic\n2,1,tumour; viable\n");

        Assert.Equal(["tumour; necrotic", "tumour; viable"], RegionMap.Read(_folder["a.csv"], []).Names);
    }

    [Fact]
    public void A_triangle_holds_the_pixels_on_the_inner_side_of_its_three_edges() => ForAll(() =>
    {
        Pixel[] pixels = [.. Enumerable.Range(0, 400).Select(i => new Pixel(i % 20, i / 20))];
        var corners = Enumerable.Range(0, 3).Select(_ => (X: 20 * _random.NextDouble(), Y: 20 * _random.NextDouble())).ToArray();
        var ring = string.Join(',', corners.Append(corners[0]).Select(corner => $"[{corner.X},{corner.Y}]"));
        File.WriteAllText(_folder["a.geojson"], $$"""{"type": "Polygon", "coordinates": [[{{ring}}]]}""", Pick(Encodings));
        bool IsInside(Pixel p) => corners.Zip([corners[1], corners[2], corners[0]], (a, b) =>
            (b.X - a.X) * (p.Y - a.Y) > (b.Y - a.Y) * (p.X - a.X)).Distinct().Count() == 1;

        var map = RegionMap.Read(_folder["a.geojson"], pixels);

        Assert.Equal(pixels.Where(IsInside), pixels.Where(pixel => map[pixel] is not null));
    });

    [Fact]
    public void Any_name_is_one_level_of_a_topic() => ForAll(() =>
    {
        var (instrument, run) = (Text("a/+#%2F µ脳$"), Text("a/+#%2F µ脳$"));

        var topic = RunTopic.Of(instrument, run).End;

        Assert.Matches("^msi/v1/[^/+#]+/[^/+#]+/end$", topic);
        var read = RunTopic.OfInbound(topic)!.Value.Run;
        Assert.Equal((instrument, run), (Topics.Unescape(read.Instrument), Topics.Unescape(read.Run)));
    });

    [Fact]
    public void A_tile_is_stored_at_its_last_part_however_it_is_cut_ordered_and_repeated() => ForAll(cases: 10, property: () =>
    {
        using var bench = new InboxBench();
        var zip = InboxTests.Zip(Three().Save(_folder["tile.imzML"]));
        var parts = zip.Chunk(_random.Next(zip.Length / 8, zip.Length)).ToArray();
        for (var missing = Enumerable.Range(1, parts.Length).ToHashSet(); missing.Count > 0;)
        {
            var part = 1 + _random.Next(parts.Length);
            missing.Remove(part);

            var receipt = bench.Send($"msi/v1/flex/brain/tile/1/{part}/{parts.Length}", parts[part - 1])!;

            Assert.Equal((missing.Count == 0 ? 1 : 0, 0), (receipt.Stored.Count, receipt.Refused.Count));
        }

        var stored = Assert.Single(Directory.GetFiles(bench.Folder.Path, "*.imzML", SearchOption.AllDirectories));
        Assert.Equal(ThreeLines, ReadRun.From(stored).Lines);
    });

    private static string Line(int x, int y, IEnumerable<(double Mz, double Height)> points) =>
        $"{x},{y}" + string.Concat(points.Select(point => $" {point.Mz}:{point.Height}"));

    private void ForAll(Action property, int cases = 100)
    {
        _random = new Random(Fuzzer.Seed);
        Assert.All(Enumerable.Range(0, Fuzzer.IsLong ? 20 * cases : cases), _ => property());
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private T[] Some<T>(Func<T> make, int least = 1) => [.. Enumerable.Range(0, _random.Next(least, 9)).Select(_ => make())];

    private string Text(string symbols) => new(_random.GetItems<char>(symbols, _random.Next(1, 9)));

    private Pixel[] Pixels() => [.. Some(() => new Pixel(_random.Next(-9, 9), Pick(1, 2, _random.Next(), -_random.Next()))).Distinct()];

    /// <summary>In sixteenths, which a 32-bit float holds exactly, and which no one takes for grouped thousands.</summary>
    private double[] Masses(int least) => [.. Some(() => ((2 * _random.Next(800, 80_000)) + 1) / 16.0, least).Distinct().Order()];

    private double Height() => Pick(0, _random.Next(1_000_000), _random.NextDouble() * Math.Pow(10, _random.Next(-9, 20)));

    private string Store(ImzmlSample sample, string group, double[] values)
    {
        var (term, bytes) = _random.Next(group == "mz" ? 2 : 4) switch
        {
            0 => ("MS:1000523", Bytes(values)),
            1 => ("MS:1000521", Bytes([.. values.Select(value => (float)value)])),
            2 => ("MS:1000519", Bytes([.. values.Select(value => (int)value)])),
            _ => ("MS:1000522", Bytes([.. values.Select(value => (long)value)])),
        };
        if (_random.Next(2) == 0)
        {
            return sample.Store(group, bytes, values.Length, Cv(term));
        }

        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(bytes);
        }

        return sample.Store(group, packed.ToArray(), values.Length, Cv(term) + Cv("MS:1000574"));
    }

    private string Save(IEnumerable<IEnumerable<object>> rows)
    {
        var (separator, mark, quotesAll, end) = (Pick(',', ';', '\t'), Pick('.', ','), Pick(false, true), Pick("\n", "\r\n", "\r"));
        string Cell(object value)
        {
            var text = value is double ? $"{value}".Replace('.', mark) : $"{value}";
            return quotesAll || text.AsSpan().ContainsAny(separator, '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
        }

        var lines = rows.Select(row => string.Join(separator, row.Select(Cell)));
        File.WriteAllText(_folder["a.csv"], Pick("", $"# Export{end}") + string.Join(end, lines) + Pick("", end), Pick(Encodings));
        return _folder["a.csv"];
    }
}
