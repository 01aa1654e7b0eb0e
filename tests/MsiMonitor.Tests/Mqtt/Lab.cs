using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Commands;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Mqtt;

/// <summary>Loopback ports and folders for a broker, a monitor and the instrument "flex", with a subscriber that listens in.</summary>
internal sealed class Lab : IDisposable
{
    private static readonly ConcurrentBag<UdpClient> Claims = [];
    private static int _lastPort = 20_000;

    private readonly CancellationTokenSource _stop = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public TempFolder Folder { get; } = new();

    public int Port { get; } = FreePort();

    public string Broker => $"mqtt://127.0.0.1:{Port}";

    public string Url { get; } = $"http://127.0.0.1:{FreePort()}";

    public string Watched => Directory.CreateDirectory(Folder["flex"]).FullName;

    public ConcurrentQueue<(string Topic, string Text)> Heard { get; } = [];

    public Child Mosquitto()
    {
        File.WriteAllText(Folder["mosquitto.conf"], $"listener {Port} 127.0.0.1\nallow_anonymous true\nmax_packet_size 1000000\n");
        return new Child(Prerequisite.Program("mosquitto"), "-c", Folder["mosquitto.conf"]);
    }

    public string[] Serve(string mqtt)
    {
        File.WriteAllText(Folder["lab.toml"], $"data_folder = 'data'\nintake.settle_seconds = 0\nhttp.urls = '{Url}'\n[mqtt]\n{mqtt}");
        return ["serve", "--config", Folder["lab.toml"]];
    }

    public string Embedded(string scheme = "mqtt") => $"embedded = true\nlisten = '{scheme}://127.0.0.1:{Port}'\n";

    public async Task<Running> ServeAsync(string mqtt)
    {
        var monitor = new Running(Serve(mqtt));
        await ReadyAsync();
        return monitor;
    }

    public Task ReadyAsync() => RunningService.Eventually(async () => await TextAsync("/readyz") is not null);

    public async Task ListenAsync()
    {
        var access = new BrokerAccess(BrokerAddress.Parse(Broker)!, new MqttSettings());
        var link = new BrokerLink(access, "listener", TimeProvider.System, NullLogger.Instance)
        {
            Filters = ["msi/v1/#"],
            Receive = message =>
            {
                Heard.Enqueue((message.Topic, Encoding.Latin1.GetString(message.Payload)));
                return true;
            },
        };
        _ = link.RunAsync(_stop.Token);
        await RunningService.Eventually(() => Task.FromResult(link.Obstacle is null));
    }

    public Task HearAsync(string topic, string text) =>
        RunningService.Eventually(() => Task.FromResult(Heard.Any(message => message.Topic == topic && message.Text.Contains(text))));

    /// <summary>Waits until the only run has so many spectra, and returns its details.</summary>
    public async Task<JsonElement> RunWithAsync(int spectra, bool isComplete = false)
    {
        JsonElement[] runs = [];
        await RunningService.Eventually(async () =>
            (runs = JsonSerializer.Deserialize<JsonElement[]>(await TextAsync("/api/runs") ?? "[]")!).Any(run =>
                run.GetProperty("spectra").GetInt32() >= spectra && (!isComplete || run.GetProperty("state").GetString() == "complete")));
        return await _http.GetFromJsonAsync<JsonElement>($"{Url}/api/runs/{Assert.Single(runs).GetProperty("id")}");
    }

    public async Task AssertSameAsCheckAsync(string path)
    {
        var whole = (await CommandResult.RunAsync("check", path, "--json")).Json;
        var live = await RunWithAsync(whole.GetProperty("spectra").GetInt32(), isComplete: true);

        Assert.Equal(Findings(whole), Findings(live));

        static string[] Findings(JsonElement run) =>
        [
            .. Fields([run], "verdict", "spectra", "unreadableSpectra"),
            .. Fields(run.GetProperty("alerts").EnumerateArray(), "check", "severity", "firstSpectrum", "symptom"),
            .. Fields(run.GetProperty("ions").EnumerateArray(), "mz", "moranI"),
        ];

        static IEnumerable<string> Fields(IEnumerable<JsonElement> items, params string[] names) =>
            items.Select(item => string.Join(' ', names.Select(name => item.GetProperty(name))));
    }

    public async Task<string?> TextAsync(string route)
    {
        try
        {
            return await _http.GetStringAsync(Url + route);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    public async Task PostAsync(string route) => (await _http.PostAsync(Url + route, null)).EnsureSuccessStatusCode();

    public void Dispose()
    {
        _stop.Cancel();
        _http.Dispose();
        Folder.Dispose();
    }

    /// <summary>
    /// It lies below the ports that the system hands to whoever asks for port 0. The UDP port of the same number is held until the tests
    /// end, which keeps it from being given out again, by this test run or by one beside it.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var address = new IPEndPoint(IPAddress.Loopback, Interlocked.Increment(ref _lastPort));
            try
            {
                Claims.Add(new UdpClient(address));
                using var trial = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                trial.Bind(address);
                return address.Port;
            }
            catch (SocketException problem) when (problem.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Another program has it.
            }
        }
    }

    /// <summary>A command that runs inside the test process until it is disposed.</summary>
    internal sealed class Running : IAsyncDisposable
    {
        private readonly CancellationTokenSource _stop = new();
        private readonly Task<int> _exit;

        public Running(params string[] args) => _exit = Cli.RunAsync(args, TextWriter.Null, TextWriter.Null, _stop.Token);

        public async ValueTask DisposeAsync()
        {
            await _stop.CancelAsync();
            Assert.Equal(0, await _exit);
        }
    }
}
