using System.IO.Compression;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Installing;

public sealed class BackupTests : IDisposable
{
    private const string Marker = "msi-monitor.json";
    private const string Version1 = """{"formatVersion": 1}""";

    private readonly Lab _lab = new();

    private string Data => _lab.Folder["data"];

    private string Zip => _lab.Folder["backup.zip"];

    public void Dispose() => _lab.Dispose();

    [Fact]
    public async Task A_backup_taken_in_mid_run_keeps_what_people_entered_and_the_run_then_ends_as_if_nothing_had_happened()
    {
        Acquisition.WriteTiles(_lab.Watched, 1, 12);
        Acquisition.WriteTiles(_lab.Watched, 13, 15, isLaserOff: true);
        string alert;
        await using (await _lab.ServeAsync(_lab.Embedded()))
        await using (new Lab.Running("forward", _lab.Watched, "--to", _lab.Broker))
        {
            var run = await _lab.RunWithAsync(15 * Acquisition.Width);
            alert = run.GetProperty("alerts")[0].GetProperty("id").GetString()!;
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            (await http.PutAsJsonAsync($"{_lab.Url}/api/alerts/{alert}/acknowledgement", new { by = "Ada" })).EnsureSuccessStatusCode();

            Assert.Contains("1 run,", (await CommandResult.RunAsync("backup", Zip, "--config", _lab.Folder["lab.toml"])).Output);
            Acquisition.WriteTiles(_lab.Watched, 16, 18);
            await _lab.RunWithAsync(18 * Acquisition.Width);
        }

        Directory.Delete(Data, recursive: true);
        Assert.Equal(0, (await CommandResult.RunAsync("restore", Zip, "--config", _lab.Folder["lab.toml"])).ExitCode);

        await using var monitor = await _lab.ServeAsync(_lab.Embedded());
        Assert.Equal(15 * Acquisition.Width, (await _lab.RunWithAsync(15 * Acquisition.Width)).GetProperty("spectra").GetInt32());
        File.Create(Path.Combine(_lab.Watched, "brain.done")).Dispose();
        await using var forwarder = new Lab.Running("forward", _lab.Watched, "--to", _lab.Broker);
        await _lab.AssertSameAsCheckAsync(_lab.Watched);
        var restored = JsonNode.Parse((await _lab.TextAsync("/api/alerts"))!)!.AsArray().Single(one => (string?)one!["id"] == alert)!;
        Assert.Equal("Ada", (string?)restored["acknowledgement"]!["by"]);
    }

    [Theory]
    [InlineData("report", "report.new")]
    [InlineData("report.old", "report.new")]
    [InlineData("report", "report.old")]
    public async Task Of_a_report_that_is_being_replaced_one_whole_writing_is_taken(string whole, string partial)
    {
        Store($"runs/a/{whole}/report.json", $"runs/a/{whole}/report.html", $"runs/a/{partial}/report.html");

        Assert.Equal([Marker, "runs/a/report/report.html", "runs/a/report/report.json"], await BackUpAsync());
        using var zip = ZipFile.OpenRead(Zip);
        using var page = new StreamReader(zip.GetEntry("runs/a/report/report.html")!.Open());
        Assert.Equal($"runs/a/{whole}/report.html", page.ReadToEnd());
    }

    [Fact]
    public async Task Scratch_files_are_left_out_and_the_spool_on_request()
    {
        Store("runs/a/run.json", "runs/a/run.json.tmp", "index/runs.db", "reports/work/a/log.txt", "msi-monitor.lock");
        Store("spool/a/journal.jsonl", "spool/session.json");

        Assert.Equal([Marker, "runs/a/run.json", "spool/a/journal.jsonl", "spool/session.json"], await BackUpAsync());
        Assert.Equal([Marker, "runs/a/run.json", "spool/session.json"], await BackUpAsync("--without-spool"));
    }

    [Fact]
    public async Task A_refusal_harms_neither_the_older_backup_nor_the_data()
    {
        Store("runs/a/run.json");
        await BackUpAsync();
        var older = File.ReadAllBytes(Zip);

        Assert.Contains("no data folder", (await CommandResult.RunAsync("backup", Zip, "--data", _lab.Folder["typo"])).Error);
        Assert.Contains("in the data folder", (await CommandResult.RunAsync("backup", Path.Combine(Data, "a.zip"), "--data", Data)).Error);
        Assert.Contains("not empty", (await CommandResult.RunAsync("restore", Zip, "--data", Data)).Error);

        Assert.Equal(older, File.ReadAllBytes(Zip));
        Assert.Equal(2, Directory.GetFiles(Data, "*", SearchOption.AllDirectories).Length);
    }

    [Theory]
    [InlineData("cut short", "damaged")]
    [InlineData("bit flipped", "checksum")]
    [InlineData("newer", "version 999")]
    [InlineData("another zip", "lacks msi-monitor.json")]
    [InlineData("name leads out", "leads out")]
    public async Task A_bad_backup_restores_nothing(string flaw, string cause)
    {
        using (var zip = ZipFile.Open(Zip, ZipArchiveMode.Create))
        {
            Add(zip, flaw == "another zip" ? "notes.txt" : Marker, flaw == "newer" ? """{"formatVersion": 999}""" : Version1);
            Add(zip, flaw == "name leads out" ? "../../stray" : "runs/a/run.json", "results");
        }

        var bytes = File.ReadAllBytes(Zip);
        bytes[bytes.AsSpan().IndexOf("results"u8)] ^= (byte)(flaw == "bit flipped" ? 1 : 0);
        File.WriteAllBytes(Zip, flaw == "cut short" ? bytes[..^30] : bytes);

        var result = await CommandResult.RunAsync("restore", Zip, "--data", Data);

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.Equal([Zip], Directory.GetFiles(_lab.Folder.Path, "*", SearchOption.AllDirectories));

        static void Add(ZipArchive zip, string name, string text)
        {
            using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
            entry.Write(Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>Each file holds its own name.</summary>
    private void Store(params string[] names)
    {
        foreach (var name in names.Append(Marker))
        {
            var path = Path.Combine(Data, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, name == Marker ? Version1 : name);
        }
    }

    private async Task<string[]> BackUpAsync(params string[] flags)
    {
        Assert.Equal(0, (await CommandResult.RunAsync(["backup", Zip, "--data", Data, .. flags])).ExitCode);
        using var zip = ZipFile.OpenRead(Zip);
        return [.. zip.Entries.Select(entry => entry.FullName).Order(StringComparer.Ordinal)];
    }
}
