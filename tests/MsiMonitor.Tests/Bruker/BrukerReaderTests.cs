using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Bruker;
using MsiMonitor.Spectra.Bruker.Sqlite;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Bruker;

public sealed class BrukerReaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["brain.d"];

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void The_real_run_reproduces_its_stored_calibrants()
    {
        var index = new SqliteFile(Path.Combine(Prerequisite.SharedData("bruker/example_tsf.d"), "analysis.tsf"));
        var calibration = index.Read(tables => MzCalibration.From(tables["MzCalibration"].Find(1)!, null, null));

        var (times, masses) = (Stored("MeasuredTimesOfFlight"), Stored("MassesCorrectedCalibration"));
        Assert.Equal(4, masses.Length);
        Assert.All(times.Zip(masses), pair => Assert.Equal(pair.Second, calibration.AtTime(pair.First), pair.Second * 1e-9));

        double[] Stored(string key) => MemoryMarshal.Cast<byte, double>(
            index.Read(tables => (byte[])tables["CalibrationInfo"].Rows.Single(row => row.Text("KeyName") == key)["Value"]!)).ToArray();
    }

    [SkippableFact]
    public void The_real_run_agrees_frame_by_frame_with_what_SQLite_reads_in_a_copy_of_its_index()
    {
        var path = Prerequisite.SharedData("bruker/example_tsf.d");
        File.WriteAllBytes(_folder["copy"], File.ReadAllBytes(Path.Combine(path, "analysis.tsf")));
        using var copy = new SqliteConnection($"Data Source={_folder["copy"]};Pooling=False");
        copy.Open();
        using var rows = new SqliteCommand(
            "SELECT XIndexPos, YIndexPos, NumPeaks, Time, SummedIntensities FROM Frames JOIN MaldiFrameInfo ON Frame = Id ORDER BY Id",
            copy).ExecuteReader();

        var run = ReadRun.From(path);

        Assert.Equal((400, 20.0, Polarity.Negative), (run.Spectra.Count, run.Header.PixelSizeMicrons, run.Header.Polarity));
        foreach (var spectrum in run.Spectra)
        {
            Assert.True(rows.Read());
            Assert.Equal(new Pixel(rows.GetInt32(0), rows.GetInt32(1)), spectrum.Pixel);
            Assert.Equal((rows.GetInt32(2), rows.GetDouble(3)), (spectrum.Count, spectrum.Seconds));
            Assert.Equal(rows.GetDouble(4), spectrum.Intensity.ToArray().Sum(), 1.0);
            Assert.All(spectrum.Mz.ToArray(), mz => Assert.InRange(mz, 299.9, 1500.1));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("PRAGMA page_size = 512; PRAGMA encoding = 'UTF-16be'")]
    [InlineData("PRAGMA page_size = 65536; PRAGMA auto_vacuum = FULL")]
    public async Task Info_gives_regions_and_telemetry_however_the_index_is_laid_out(string pragmas)
    {
        using var writer = Write(300, pragmas);

        var info = (await CommandResult.RunAsync("info", Run + Path.DirectorySeparatorChar, "--json")).Json;

        Assert.Equal(("brain", "µ-42"), (info.GetProperty("name").GetString(), info.GetProperty("serialNumber").GetString()));
        Assert.Equal(300 * 12, info.GetProperty("totalIntensity").GetDouble());
        Assert.Equal([0, 1], info.GetProperty("regions").EnumerateArray().Select(region => region.GetInt32()));
        Assert.Equal(20, info.GetProperty("telemetry").GetProperty("pixelsPerSecond").GetDouble(), 1e-9);

        // The mean over frames 1, 65, 129, 193 and 257.
        Assert.Equal(129, info.GetProperty("telemetry").GetProperty("foreVacuumMbar").GetDouble());
    }

    [Fact]
    public void Every_term_of_the_calibration_counts()
    {
        // By hand, for s = 20 and k = 1 + (20 x 1000 + 95 x 2000) / 1e6 = 1.21: t = 300 + 20000 / 1.1 + 400 x 2 + 8000 x 0.01.
        using var writer = new BrukerWriter(Run);
        var index = (300 + (20_000 / 1.1) + 800 + 80 - 1_000) / 0.2;
        writer.AddLines(1, 1, [Math.Pow(index / 1000, 2)], [1]);
        writer.Execute("REPLACE INTO MzCalibration VALUES (1, 1, 0.2, 1000, 1025, 2024, 20, 95, 300, 1e6, 2.42, 0.01, 0.5)");

        Assert.Equal(399.5, ReadRun.From(Run).Spectra[0].Mz[0], 1e-8);
    }

    [Fact]
    public void Line_spectra_with_peak_widths_are_read_without_them()
    {
        using var writer = new BrukerWriter(Run);
        writer.Execute("REPLACE INTO GlobalMetadata VALUES ('HasLineSpectraPeakWidth', '1')");
        writer.AddLines(4, 5, [100, 400], [7, 9], widths: [3, 4]);
        writer.Finish();

        Assert.Equal(["4,5 100:7 400:9"], ReadRun.From(Run).Lines);
    }

    [Fact]
    public void Tdf_is_summed_over_mobility()
    {
        // Three scans: indices 10,000 and 20,000; none; 20,000 and 30,000.
        using var writer = new BrukerWriter(Run, "tdf");
        writer.AddScans(4, 5, 3, 4, 0, 10_001, 7, 10_000, 70_000, 20_001, 5, 10_000, 9);
        writer.AddScans(5, 5, 2, 400, 1, 1);
        writer.Finish();

        Assert.Equal(["4,5 100:7 400:70005 900:9", "damaged"], ReadRun.From(Run).Lines);
    }

    [Theory]
    [InlineData("REPLACE INTO GlobalMetadata VALUES ('TimsCompressionType', '1')", "compression type 1")]
    [InlineData("REPLACE INTO GlobalMetadata VALUES ('HasLineSpectra', '0')", "profile spectra only")]
    [InlineData("REPLACE INTO GlobalMetadata VALUES ('MaldiApplicationType', 'SingleSpectra')", "SingleSpectra")]
    [InlineData("UPDATE MzCalibration SET ModelType = 7", "model 7")]
    [InlineData("DROP TABLE MaldiFrameInfo", "not a MALDI run")]
    public void Other_variants_are_refused_by_name(string change, string name)
    {
        using var writer = Write(1);
        writer.Execute(change);

        Assert.Contains(name, ReadRun.Refusal(Run));
    }

    [Theory]
    [InlineData("DELETE")]
    [InlineData("WAL")]
    public void A_stale_log_beside_a_finished_index_is_ignored(string journalMode)
    {
        using var writer = Write(20);
        writer.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
        writer.AddLines(0, 8, [100], [1]);
        File.Copy(writer.IndexPath + "-wal", _folder["stale"]);
        writer.AddLines(1, 8, [100], [1]);
        writer.Finish(journalMode);
        File.Move(_folder["stale"], writer.IndexPath + "-wal");

        Assert.Equal(22, ReadRun.From(Run).Spectra.Count);
    }

    [Fact]
    public void A_torn_transaction_in_the_log_does_not_count()
    {
        using var writer = Write(5);
        var copy = Directory.CreateDirectory(_folder["copy.d"]).FullName;
        Directory.GetFiles(Run, "*").ToList().ForEach(file => File.Copy(file, Path.Combine(copy, Path.GetFileName(file))));
        var log = File.ReadAllBytes(Path.Combine(copy, "analysis.tsf-wal"));
        log[^100] ^= 1;
        File.WriteAllBytes(Path.Combine(copy, "analysis.tsf-wal"), log);

        Assert.Equal(4, ReadRun.From(copy).Spectra.Count);
    }

    [Fact]
    public void Any_damage_to_the_index_is_read_past_or_refused_in_a_sentence()
    {
        using var writer = Write(40, "PRAGMA page_size = 512");
        writer.Execute("DELETE FROM GlobalMetadata WHERE Key = 'Description'; UPDATE FrameProperties SET Value = 1; VACUUM");
        writer.Finish();
        var (clean, random, refused) = (File.ReadAllBytes(writer.IndexPath), new Random(1), 0);
        for (var trial = 0; trial < 400; trial++)
        {
            byte[] bytes = [.. clean];
            random.NextBytes(bytes.AsSpan(random.Next(bytes.Length - 4), 4));
            File.WriteAllBytes(writer.IndexPath, bytes);
            var problem = Record.Exception(() => ReadRun.From(Run));
            Assert.True(problem is null or UnusableInputException, problem?.ToString());
            refused += problem is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 399);
    }

    [Fact]
    public async Task Reading_while_the_writer_checkpoints_never_sees_half_a_transaction()
    {
        using var writer = Write(1, "PRAGMA page_size = 512; PRAGMA wal_autocheckpoint = 40");
        var index = new SqliteFile(writer.IndexPath);
        var writing = Task.Run(() => Enumerable.Range(0, 4_000).ToList().ForEach(x => writer.AddLines(x, 9, [100], [1])));
        for (var (before, isLast) = (0L, false); !isLast;)
        {
            isLast = writing.IsCompleted;
            try
            {
                var (frames, spots) = index.Read(tables => (tables["Frames"].LastKey, tables["MaldiFrameInfo"].LastKey));
                Assert.Equal(frames, spots);
                Assert.InRange(frames, isLast ? 4_001 : before, 4_001);
                before = frames;
            }
            catch (UnusableInputException busy) when (busy.InnerException is IOException && !isLast)
            {
                // This writer is a thousand times as fast as an instrument, and may outrun every attempt.
            }
        }

        await writing;
    }

    private BrukerWriter Write(int frames, string pragmas = "")
    {
        var writer = new BrukerWriter(Run, pragmas: pragmas);
        Enumerable.Range(0, frames).ToList().ForEach(at => writer.AddLines(at % 50, at / 50, [400, 900], [5, 7], region: at / 200));
        return writer;
    }
}
