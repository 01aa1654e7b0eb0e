using System.Diagnostics;
using System.Text.RegularExpressions;
using MQTTnet;
using MsiMonitor.Service.Forwarding;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Bruker;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Mqtt;

public sealed class DeliveryTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [SkippableTheory]
    [InlineData(true, "3.1.1")]
    [InlineData(false, "5")]
    public async Task Killing_broker_forwarder_and_monitor_in_mid_run_changes_no_finding(bool isEmbedded, string protocol)
    {
        using var mosquitto = isEmbedded ? null : _lab.Mosquitto().Start();
        using var monitor = Child.Monitor(_lab.Serve(isEmbedded ? _lab.Embedded() : $"broker = '{_lab.Broker}'")).Start();
        using var forwarder = Child.Monitor("forward", _lab.Watched, "--to", _lab.Broker, "--protocol", protocol).Start();
        var line = 0;
        foreach (var victim in new[] { mosquitto, forwarder, monitor }.OfType<Child>())
        {
            Acquisition.WriteTiles(_lab.Watched, line + 1, line + 8);
            await _lab.RunWithAsync((line + 1) * Acquisition.Width);
            victim.Kill();
            Acquisition.WriteTiles(_lab.Watched, line + 9, line += 10);
            victim.Start();
        }

        Acquisition.WriteTiles(_lab.Watched, line + 1, 36);
        Acquisition.WriteTiles(_lab.Watched, 37, 40, isLaserOff: true);
        File.Create(Path.Combine(_lab.Watched, "brain.done")).Dispose();
        using (var tiles = RunFiles.Open(_lab.Watched))
        {
            var spectra = Tile.Cut(tiles).SelectMany(tile => tile.Spectra);
            TilePair.Write(_lab.Folder["whole.imzML"], tiles.Header, spectra);
        }

        await _lab.AssertSameAsCheckAsync(_lab.Folder["whole.imzML"]);
        Assert.Contains("msi_spectra_total{instrument=\"flex\"} 2400\n", await _lab.TextAsync("/metrics"));
        if (!isEmbedded)
        {
            await _lab.ListenAsync();
            await _lab.HearAsync("msi/v1/flex/status", "\"verdict\":\"fail\",\"usableShare\":0.");
            _lab.Heard.Clear();
            monitor.Kill();
            await _lab.HearAsync("msi/v1/flex/status", "\"online\":false");
        }
    }

    [SkippableFact]
    public async Task A_large_file_passes_a_broker_that_caps_packets_at_1_MB_and_a_shorter_one_replaces_it()
    {
        var path = Acquisition.WriteWhole(Path.Combine(_lab.Watched, "a+b", "50% #1.imzML"), lines: 160);
        using var mosquitto = _lab.Mosquitto().Start();
        await using var monitor = await _lab.ServeAsync($"broker = '{_lab.Broker}'\nmax_tile_megabytes = 32");

        // Under 3.1.1 the broker cannot announce its cap.
        await using (new Lab.Running("forward", _lab.Watched, "--to", _lab.Broker, "--protocol", "3.1.1"))
        {
            await _lab.AssertSameAsCheckAsync(path);
        }

        var run = await _lab.RunWithAsync(1);
        Assert.Equal("50% #1", run.GetProperty("name").GetString());
        Assert.InRange(run.GetProperty("tiles").GetInt32(), 2, 10);

        Acquisition.WriteWhole(path, lines: 2);
        await using var forwarder = new Lab.Running("forward", _lab.Watched, "--to", _lab.Broker);
        await RunningService.Eventually(async () => (await _lab.RunWithAsync(1)).GetProperty("spectra").GetInt32() == 120);
    }

    [Fact]
    public async Task A_growing_Bruker_folder_is_forwarded()
    {
        await using var monitor = await _lab.ServeAsync(_lab.Embedded());
        await using var forwarder = new Lab.Running("forward", _lab.Watched, "--to", _lab.Broker);
        using var writer = new BrukerWriter(Path.Combine(_lab.Watched, "brain.d"));
        for (var frame = 0; frame < 300; frame++)
        {
            writer.AddLines(frame % 20, frame / 20, [400, 500, 600], [100, 200 + frame, 300]);
        }

        await _lab.RunWithAsync(256);
        writer.Finish();

        await _lab.AssertSameAsCheckAsync(Path.Combine(_lab.Watched, "brain.d"));
        var record = File.ReadAllText(Assert.Single(Directory.GetFiles(_lab.Folder.Path, "run.json", SearchOption.AllDirectories)));
        Assert.Contains("\"laserPowerPercent\":70", record);
    }

    [Fact]
    public async Task A_forwarded_Bruker_folder_keeps_its_kinds_of_spectrum()
    {
        await using var monitor = await _lab.ServeAsync(_lab.Embedded());
        await using var forwarder = new Lab.Running("forward", _lab.Watched, "--to", _lab.Broker);
        using var writer = new BrukerWriter(Path.Combine(_lab.Watched, "brain.d"));
        for (var frame = 0; frame < 300; frame++)
        {
            (writer.Polarity, writer.MsMsType) = frame < 200 ? ('+', frame % 2 * 2) : ('-', 0);
            writer.AddLines(frame / 2 % 10, frame / 20, [400, 500, 600], [100, 200 + frame, 300]);
        }

        writer.Finish();

        await _lab.AssertSameAsCheckAsync(Path.Combine(_lab.Watched, "brain.d"));
        var record = File.ReadAllText(Assert.Single(Directory.GetFiles(_lab.Folder.Path, "run.json", SearchOption.AllDirectories)));
        Assert.Equal(
            ["1 positive 100", "2 positive 100", "1 negative 100"],
            Regex.Matches(record, @"""msLevel"":(\d),""polarity"":""(\w+)"",""spectra"":(\d+)").Select(kind => kind.Result("$1 $2 $3")));
    }

    [SkippableFact]
    public async Task The_manuals_example_feeds_a_run_through_Mosquitto()
    {
        Array.ForEach(["zip", "mosquitto_pub"], name => Prerequisite.Program(name));
        using var mosquitto = _lab.Mosquitto().Start();
        await using var monitor = await _lab.ServeAsync($"broker = '{_lab.Broker}'\nprotocol = '3.1.1'");
        await _lab.ListenAsync();
        Acquisition.WriteTile(_lab.Watched, 1);
        var manual = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "docs", "mqtt.md"));
        var script = Regex.Match(manual, "```sh\n(zip .*?)```", RegexOptions.Singleline).Groups[1].Value.Replace("1883", $"{_lab.Port}");

        using var shell = Process.Start(new ProcessStartInfo("sh", ["-ec", script]) { WorkingDirectory = _lab.Watched })!;
        await shell.WaitForExitAsync();

        await _lab.AssertSameAsCheckAsync(Path.Combine(_lab.Watched, "brain.tile1.imzML"));
        await _lab.HearAsync("msi/v1/flex/brain/receipt", "\"stored\":[{\"first\":1,\"last\":1}]");
    }

    [Fact]
    public async Task A_replayed_fault_is_published_as_an_alert_and_the_name_is_then_taken()
    {
        await using var monitor = await _lab.ServeAsync(_lab.Embedded());
        await _lab.ListenAsync();
        string[] replay = ["replay", Acquisition.WriteWhole(_lab.Folder["a.imzML"], 30), "--to", _lab.Broker, "--rate", "0"];

        Assert.Equal(0, (await CommandResult.RunAsync([.. replay, "--fault", "dropout"])).ExitCode);

        await _lab.HearAsync("msi/v1/replay/alerts", "\"check\":\"dropout\"");
        Assert.Contains("has a run of this name already", (await CommandResult.RunAsync(replay)).Error);
    }

    [Fact]
    public async Task TLS_and_the_password_are_both_checked_and_no_message_shows_a_secret()
    {
        LabCertificate.WriteTo(_lab.Folder);
        File.WriteAllText(_lab.Folder["right"], "sesame\r\n");
        File.WriteAllText(_lab.Folder["wrong"], "sesame2");
        await using var monitor = await _lab.ServeAsync(
            _lab.Embedded("mqtts") + "username = 'u'\npassword_file = 'right'\ncertificate_file = 'lab.pem'\nkey_file = 'lab.key'");
        var path = Acquisition.WriteWhole(_lab.Folder["a.imzML"], 2);
        string[] trust = ["--ca-file", _lab.Folder["lab.pem"]];

        CommandResult[] results =
        [
            await ReplayAsync("127.0.0.1", "right", []),
            await ReplayAsync("localhost", "right", trust),
            await ReplayAsync("127.0.0.1", "wrong", trust),
            await ReplayAsync("u:sesame@127.0.0.1", "right", trust),
            await ReplayAsync("127.0.0.1", "right", trust),
        ];

        Assert.Equal([3, 3, 3, 3, 0], results.Select(result => result.ExitCode));
        Assert.Contains("refuses the user and password", results[2].Error);
        Assert.DoesNotContain("sesame", string.Concat(results.Select(result => result.Error)) + await _lab.TextAsync("/api/status"));
        await _lab.AssertSameAsCheckAsync(path);

        Task<CommandResult> ReplayAsync(string host, string password, string[] more) => CommandResult.RunAsync(
            ["replay", path, "--to", $"mqtts://{host}:{_lab.Port}", "--username", "u", "--password-file", _lab.Folder[password], .. more]);
    }

    [Theory]
    [InlineData("listen = 'mqtt://0.0.0.0:1883'", "demands credentials")]
    [InlineData("embedded = true\nusername = 'u'\npassword_file = 'absent'", "no such file")]
    [InlineData("password = sesame", "password_file")]
    [InlineData("broker = 'mqtt://u:sesame@127.0.0.1'", "without a user")]
    public async Task Unsafe_settings_are_refused_without_being_repeated(string line, string mend)
    {
        var result = await CommandResult.RunAsync(_lab.Serve(line));

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(mend, result.Error);
        Assert.DoesNotContain("sesame", result.Error);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_tile_that_cannot_be_stored_is_not_acknowledged(bool isEmbedded)
    {
        using var mosquitto = isEmbedded ? null : _lab.Mosquitto().Start();
        await using var monitor = await _lab.ServeAsync(isEmbedded ? _lab.Embedded() : $"broker = '{_lab.Broker}'");
        var obstacle = Path.Combine(_lab.Folder["data"], "spool", new Service.Intake.RunKey("flex", "", "brain", IsTiled: true).ToId());
        Directory.CreateDirectory(Path.GetDirectoryName(obstacle)!);
        File.Create(obstacle).Dispose();
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", _lab.Port).Build());
        var tile = InboxTests.Zip(Acquisition.WriteTile(_lab.Watched, 1));

        var failure = await Record.ExceptionAsync(
            () => client.PublishAsync(Messages.Binary("msi/v1/flex/brain/tile/1", tile)));
        await RunningService.Eventually(async () => (await _lab.TextAsync("/api/status"))!.Contains("Tiles cannot be stored"));
        File.Delete(obstacle);

        // The embedded broker drops the sender. Mosquitto has taken the tile, and delivers it again.
        Assert.Equal(isEmbedded, failure is not null);
        await (isEmbedded ? Task.CompletedTask : _lab.RunWithAsync(Acquisition.Width));
    }
}
