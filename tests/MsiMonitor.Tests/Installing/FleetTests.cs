using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Installing;

public sealed class FleetTests : IDisposable
{
    private static readonly string Deploy = Path.Combine(Prerequisite.RepositoryRoot, "deploy");

    private readonly Lab _east = new();
    private readonly Lab _west = new();

    public void Dispose()
    {
        _east.Dispose();
        _west.Dispose();
    }

    [SkippableFact]
    public async Task Two_monitors_share_a_Mosquitto_and_one_Prometheus_counts_each_instrument_once()
    {
        var (program, address) = (Prerequisite.Program("prometheus"), $"127.0.0.1:{Lab.FreePort()}");
        using var mosquitto = (await GuardedMosquittoAsync("monitor", "flex", "orbitrap")).Start();
        var (east, west) = (new Uri(_east.Url).Authority, new Uri(_west.Url).Authority);
        File.WriteAllText(
            _east.Folder["prometheus.yml"],
            File.ReadAllText(Path.Combine(Deploy, "prometheus", "prometheus.yml"))
                .Replace("127.0.0.1:9574", $"{east}\", \"{west}").Replace("15s", "2s"));
        using var prometheus = new Child(
            program,
            $"--config.file={_east.Folder["prometheus.yml"]}",
            $"--storage.tsdb.path={_east.Folder["tsdb"]}",
            $"--web.listen-address={address}").Start();
        using var eastMonitor = Child.Monitor(_east.Serve(Subscription("flex"))).Start();
        using var westMonitor = Child.Monitor(_west.Serve(Subscription("orbitrap"))).Start();
        await Task.WhenAll(_east.ReadyAsync(), _west.ReadyAsync());

        // Beside a running monitor, the doctor takes its port and its folder for its own, and is let in by the broker.
        var examined = await CommandResult.RunAsync("doctor", "--config", _east.Folder["lab.toml"], "--json");
        Assert.StartsWith("ok: it takes a subscription to flex", DoctorTests.Said(examined, "broker"));
        Assert.StartsWith("ok: the port is in use, as it should be", DoctorTests.Said(examined, "http"));

        // Both runs are called brain.
        Acquisition.WriteTiles(_east.Watched, 1, 3);
        Acquisition.WriteTiles(_west.Watched, 1, 5);
        await using var flex = Forward(_east.Watched, "flex");
        await using var orbitrap = Forward(_west.Watched, "orbitrap");
        Assert.Equal("flex", (await _east.RunWithAsync(3 * Acquisition.Width)).GetProperty("instrument").GetString());
        Assert.Equal("orbitrap", (await _west.RunWithAsync(5 * Acquisition.Width)).GetProperty("instrument").GetString());

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://{address}/api/v1/") };
        await RunningService.Eventually(() => Task.FromResult(prometheus.Log.Any(line => line.Contains("ready to receive"))));
        await AnswersAsync("msi_spectra_total", $"{east} flex 180", $"{west} orbitrap 300");

        // One monitor's death is seen, and the other goes on.
        eastMonitor.Kill();
        Acquisition.WriteTile(_west.Watched, 6);
        await AnswersAsync("msi_spectra_total", $"{west} orbitrap 360");
        await AnswersAsync("up", $"{east}  0", $"{west}  1");

        Task AnswersAsync(string query, params string[] expected) => RunningService.Eventually(async () =>
            (await http.GetFromJsonAsync<JsonNode>($"query?query={query}"))!["data"]!["result"]!.AsArray()
            .Select(series => $"{series!["metric"]!["instance"]} {series["metric"]!["instrument"]} {series["value"]![1]}")
            .ToHashSet().SetEquals(expected));
    }

    [Fact]
    public async Task A_monitor_does_not_speak_for_an_instrument_that_it_has_handed_over()
    {
        var run = Acquisition.WriteWhole(_east.Folder["a.imzML"], 2);
        await using (await _east.ServeAsync(_east.Embedded()))
        {
            await CommandResult.RunAsync("replay", run, "--to", _east.Broker, "--instrument", "flex", "--rate", "0");
            await _east.RunWithAsync(2 * Acquisition.Width, isComplete: true);
        }

        await using var monitor = await _east.ServeAsync(_east.Embedded() + "instruments = ['orbitrap']");
        await _east.ListenAsync();
        await CommandResult.RunAsync("replay", run, "--to", _east.Broker, "--instrument", "orbitrap", "--rate", "0");
        await _east.HearAsync("msi/v1/orbitrap/status", "\"spectra\":120");

        Assert.DoesNotContain("msi/v1/flex/status", _east.Heard.Select(message => message.Topic));
    }

    [Fact]
    public void The_containers_configuration_is_valid() =>
        Assert.True(SettingsFile.Load(Path.Combine(Deploy, "docker", "msi-monitor.toml")).Mqtt.IsEnabled);

    /// <summary>With the access rules that the compose file ships.</summary>
    private async Task<Child> GuardedMosquittoAsync(params string[] users)
    {
        File.WriteAllText(_east.Folder["password"], "sesame");
        File.WriteAllLines(_east.Folder["users"], users.Select(user => $"{user}:sesame"));
        using var hashing = Process.Start(Prerequisite.Program("mosquitto_passwd"), ["-U", _east.Folder["users"]]);
        await hashing.WaitForExitAsync();
        File.WriteAllLines(_east.Folder["mosquitto.conf"], [
            $"listener {_east.Port} 127.0.0.1",
            $"user {Environment.UserName}",
            $"password_file {_east.Folder["users"]}",
            $"acl_file {Path.Combine(Deploy, "docker", "mosquitto", "acl")}",
        ]);
        return new Child(Prerequisite.Program("mosquitto"), "-c", _east.Folder["mosquitto.conf"]);
    }

    private string Subscription(string instrument) =>
        $"broker = '{_east.Broker}'\nusername = 'monitor'\npassword_file = '{_east.Folder["password"]}'\ninstruments = ['{instrument}']";

    private Lab.Running Forward(string folder, string name) =>
        new("forward", folder, "--to", _east.Broker, "--instrument", name, "--username", name, "--password-file", _east.Folder["password"]);
}
