using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using MQTTnet;
using MQTTnet.Formatter;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.BadInput;

public sealed class ServiceLimitTests
{
    /// <summary>MQTT 3.1.1, with a clean session and the client id "a".</summary>
    private const string Connect = "100D00044D51545404020000000161";

    [Theory]
    [InlineData("10FFFFFF7F", "limit of 256,000 bytes")]
    [InlineData(Connect + "3280A0C21E", "limit of 64,000,000 bytes")]
    public async Task The_embedded_broker_hangs_up_at_the_header_of_a_packet_that_is_too_large(string hex, string limit)
    {
        var (service, port) = await StartBrokerAsync();
        await using var owned = service;
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);

        await client.GetStream().WriteAsync(Convert.FromHexString(hex));
        await RunningService.Eventually(() => Task.FromResult(service.Log.Any(line => line.Contains(limit))));

        // The connection ends, with a reset if some bytes were left unread.
        Assert.True(await Record.ExceptionAsync(() => client.GetStream().CopyToAsync(Stream.Null)) is null or IOException);
        Assert.Contains(await service.SeriesAsync(), line => line.Contains("reason=\"too-large\"") && line.EndsWith(" 1"));
    }

    [Fact]
    public async Task It_announces_the_limit_to_an_MQTT_5_client()
    {
        var (service, port) = await StartBrokerAsync();
        await using var owned = service;
        using var client = new MqttClientFactory().CreateMqttClient();

        var answer = await client.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithProtocolVersion(MqttProtocolVersion.V500).Build());

        Assert.Equal(64_000_000u, answer.MaximumPacketSize);
    }

    [Theory]
    [InlineData("tile/1", 64_000_001, "limit of 64,000,000 bytes")]
    [InlineData("end", 1_000_001, "limit of 1,000,000 bytes")]
    [InlineData("query", 1_000_001, "limit of 1,000,000 bytes")]
    public void What_another_broker_lets_through_is_refused_in_the_receipt(string tail, int bytes, string limit)
    {
        using var bench = new InboxBench();

        Assert.Contains(limit, Assert.Single(bench.Send($"msi/v1/flex/brain/{tail}", new byte[bytes])!.Refused).Reason);
    }

    [Fact]
    public void So_is_a_zip_of_countless_files()
    {
        using var bench = new InboxBench();
        var zip = InboxBench.Zip([.. Enumerable.Range(0, 4_000).Select(i => ($"{i,250}", Array.Empty<byte>()))]);

        Assert.Contains("limit of 1 MB", Assert.Single(bench.Send("msi/v1/flex/brain/tile/1", zip)!.Refused).Reason);
    }

    [Theory]
    [InlineData("POST /api/silences", 1_000_000)]
    [InlineData("POST /api/trends/a/notes", 1_000_000)]
    [InlineData("PUT /api/runs/ID/regions", 16_000_000)]
    public async Task A_request_is_refused_by_its_declared_length(string route, int limit)
    {
        await using var service = await RunningService.StartAsync();
        Acquisition.WriteTile(service.Watched, 1);
        route = route.Replace("ID", $"{(await service.RunWithAsync(Acquisition.Width)).GetProperty("id")}");
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, service.Http.BaseAddress!.Port);

        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
            $"{route} HTTP/1.0\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: {limit + 1}\r\n\r\n"));
        using var reader = new StreamReader(client.GetStream());
        var answer = await reader.ReadToEndAsync();

        Assert.StartsWith("HTTP/1.1 413", answer);
        Assert.Contains($"limit of {limit:N0} bytes", answer);
    }

    [Fact]
    public void Runs_beyond_the_limit_wait_for_a_place_and_none_is_lost()
    {
        using var bench = new RunBench();
        bench.Settings.Intake.MaxOpenRuns = 2;
        string[] names = ["a", "b", "c"];
        Array.ForEach(names, name => Acquisition.WriteTile(bench.Watched, 1, name));

        bench.Pass();
        Assert.Equal(2, bench.Runs.Count);

        Array.ForEach(names, name => File.Create(bench[$"{name}.done"]).Dispose());
        bench.Pass(2);
        bench.Pass(2);
        Assert.Equal(names.Select(_ => (RunState.Complete, (long)Acquisition.Width)), bench.Runs.Select(run => (run.State, run.Spectra)));
    }

    [Fact]
    public async Task The_log_names_that_limit_once()
    {
        await using var service = await RunningService.StartAsync();
        service.Services.GetRequiredService<ServiceSettings>().Intake.MaxOpenRuns = 1;

        Array.ForEach(["a", "b", "c"], name => Acquisition.WriteTile(service.Watched, 1, name));

        await RunningService.Eventually(() => Task.FromResult(service.Log.Any(line => line.Contains("intake.max_open_runs"))));
        await service.RunWithAsync(Acquisition.Width);
        Assert.Single(service.Log, line => line.Contains("intake.max_open_runs"));
    }

    private static async Task<(RunningService Service, int Port)> StartBrokerAsync()
    {
        var service = await RunningService.StartAsync("[mqtt]\nembedded = true\nlisten = 'mqtt://127.0.0.1:0'");
        return (service, new Uri(service.Log.Single(line => line.Contains("broker listens")).Split(' ')[^1].TrimEnd('.')).Port);
    }
}
