using System.Net;
using System.Net.Sockets;
using MsiMonitor.Doctor;
using MsiMonitor.Tests.Alerts;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Installing;

/// <summary>The disk is the machine's own, so no test expects a verdict of ok.</summary>
public sealed class DoctorTests : IDisposable
{
    private const string Flex = "[[instruments]]\nname = 'flex'\nfolder = 'flex'\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>The one finding of a check, as "state: detail; mend".</summary>
    internal static string Said(CommandResult result, string check, string subject = "")
    {
        var finding = Assert.Single(
            result.Json.GetProperty("findings").EnumerateArray(),
            one => one.GetProperty("check").GetString() == check && one.GetProperty("subject").GetString()!.EndsWith(subject));
        return $"{finding.GetProperty("state")}: {finding.GetProperty("detail")}; {finding.GetProperty("mend")}";
    }

    [Fact]
    public async Task A_sound_installation_passes_and_nothing_is_sent_or_left_behind()
    {
        await using var hooks = new Hooks();
        Acquisition.WriteTile(_folder["flex"], 1);

        var result = await ExamineAsync($"[mqtt]\nembedded = true\nlisten = 'mqtt://127.0.0.1:0'\n{Flex}{hooks.Receiver("lims")}");

        Assert.All(["configuration", "folder", "http", "broker", "receiver"], check => Assert.StartsWith("ok", Said(result, check)));
        Assert.Contains("holds 1 run of", Said(result, "folder"));
        Assert.Contains("GB are free", Said(result, "disk"));
        Assert.Empty(hooks.Taken("lims"));
        Assert.Equal([_folder["flex"], _folder["lab.toml"]], Directory.GetFileSystemEntries(_folder.Path).Order());
        Assert.Equal(2, Directory.GetFileSystemEntries(_folder["flex"]).Length);
    }

    [Fact]
    public async Task Every_fault_is_named_at_once_with_its_mend_and_without_a_secret()
    {
        // Bound but not listening, it refuses connections and nobody else is given its port.
        using var dead = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        dead.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        Directory.CreateDirectory(_folder["unmounted"]);
        File.WriteAllText(_folder["data"], "a file");

        var result = await ExamineAsync(
            $"""
            mqtt.broker = 'mqtt://{dead.LocalEndPoint}'
            instruments = [{"{ name = 'flex', folder = 'flex' }, { name = 'orbitrap', folder = 'unmounted' }"}]
            [[methods]]
            name = 'QC'
            reference_model = 'absent.csv'
            [[receivers]]
            name = 'lims'
            kind = 'webhook'
            url = 'http://{dead.LocalEndPoint}/sesame'
            [[receivers]]
            name = 'chat'
            kind = 'slack'
            url_file = 'absent.txt'
            """,
            $"http://{taken.LocalEndpoint}");

        Assert.Equal((2, "fail"), (result.ExitCode, result.Json.GetProperty("verdict").GetString()));
        Assert.Matches("^fail: it is not there; mount", Said(result, "folder", "flex"));
        Assert.Matches("^warn: it is empty; .*mount", Said(result, "folder", "unmounted"));
        Assert.Matches("^fail: it is a file; .*data_folder", Said(result, "data"));
        Assert.Matches("^fail: another program has the port; .*http.urls", Said(result, "http"));
        Assert.Matches("^fail: .*firewall", Said(result, "broker"));
        Assert.Matches("^fail: .*firewall", Said(result, "receiver", "lims"));
        Assert.Matches("^fail: .*absent.txt", Said(result, "receiver", "chat"));
        Assert.Matches("^fail: .*reference_model", Said(result, "reference"));
        Assert.DoesNotContain("sesame", result.Output + result.Error);
    }

    [Fact]
    public async Task A_certificate_about_to_run_out_and_a_newer_data_folder_are_noticed()
    {
        LabCertificate.WriteTo(_folder);
        Directory.CreateDirectory(_folder["data"]);
        File.WriteAllText(_folder["data/msi-monitor.json"], """{"formatVersion": 999}""");

        var result = await ExamineAsync($"http.certificate_file = 'lab.pem'\nhttp.key_file = 'lab.key'\n{Flex}", "https://127.0.0.1:0");

        Assert.StartsWith("ok", Said(result, "http"));
        Assert.Matches("^warn: it runs out on .*; renew", Said(result, "certificate"));
        Assert.Matches("^fail: .*version 999.*; upgrade", Said(result, "data"));
    }

    [Fact]
    public async Task A_misspelt_setting_is_the_only_finding()
    {
        File.WriteAllText(_folder["lab.toml"], $"intake.idle_secs = 5\n{Flex}");

        var result = await CommandResult.RunAsync("doctor", "--config", _folder["lab.toml"]);

        Assert.Equal(3, result.ExitCode);
        Assert.All(["FAIL", "idle_seconds", "1 to mend"], words => Assert.Contains(words, result.Output));
    }

    [Theory]
    [InlineData(0.4, false, "Fail")]
    [InlineData(4, false, "Warn")]
    [InlineData(6, false, "Ok")]
    [InlineData(49, true, "Warn")]
    [InlineData(51, true, "Ok")]
    public void A_spool_needs_more_room_than_results_do(double gigabytes, bool isSpooling, string state) =>
        Assert.Equal(state, $"{FolderExams.Space((long)(gigabytes * 1e9), isSpooling).State}");

    private Task<CommandResult> ExamineAsync(string toml, string url = "http://127.0.0.1:0")
    {
        File.WriteAllText(_folder["lab.toml"], $"data_folder = 'data'\n{toml}");
        return CommandResult.RunAsync("doctor", "--config", _folder["lab.toml"], "--urls", url, "--json");
    }
}
