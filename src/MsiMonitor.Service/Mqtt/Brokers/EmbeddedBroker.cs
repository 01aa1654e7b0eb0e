using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Mqtt.Brokers;

/// <summary>A broker inside the service. Its sessions are only in memory, so a tile is spooled before its sender is acknowledged.</summary>
internal sealed class EmbeddedBroker : IHostedService, IBroker, IPublisher, IDisposable
{
    private readonly Inbox _inbox;
    private readonly ILogger _log;
    private readonly MqttServer _server;
    private readonly BrokerListener _listener;
    private readonly byte[]? _credentials;

    /// <exception cref="UnusableInputException">The password or the certificate cannot be used.</exception>
    public EmbeddedBroker(MqttSettings settings, Inbox inbox, ILogger log)
    {
        (_inbox, _log, Address) = (inbox, log, BrokerAddress.Parse(settings.Listen)!);
        _credentials = PasswordOf(settings) is { } password ? Fingerprint(settings.Username, password) : null;

        var certificate = Address.UsesTls ? Secrets.ReadCertificate(settings.CertificateFile!, settings.KeyFile) : null;
        _listener = new BrokerListener(new IPEndPoint(Address.Ip!, Address.Port), certificate, inbox.ReportTooLarge);
        var options = new MqttServerOptionsBuilder().WithPersistentSessions().WithMaxPendingMessagesPerClient(1_000).Build();
        _server = new MqttServerFactory().CreateMqttServer(options, [_listener]);
        _server.InterceptingOutboundPacketAsync += AnnounceLimitAsync;
        _server.ValidatingConnectionAsync += AdmitAsync;
        _server.InterceptingPublishAsync += TakeAsync;
    }

    /// <summary>Once started, with the port that was actually bound.</summary>
    public BrokerAddress Address { get; private set; }

    public string? Instrument => null;

    public string Source => Address.ToString();

    public string? Problem => _server.IsStarted ? _inbox.Problem : "The embedded broker is not running.";

    public int Connections => 1;

    /// <summary>The password that it demands, or null if it is on loopback and has no user.</summary>
    /// <exception cref="UnusableInputException">One is needed, and cannot be read.</exception>
    public static string? PasswordOf(MqttSettings settings) =>
        settings.Username is null && BrokerAddress.Parse(settings.Listen)!.IsLoopback ? null
        : settings.ReadPassword() ?? throw new UnusableInputException(
            "mqtt.username", "it has no password; set mqtt.password_file, or the variable that mqtt.password_env names");

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            await _server.StartAsync();
        }
        catch (SocketException problem)
        {
            var cause = problem.SocketErrorCode == SocketError.AddressAlreadyInUse ? "the port is in use" : problem.Message.TrimEnd('.');
            throw new UnusableInputException(Source, $"cannot listen there ({cause}); choose another address with mqtt.listen", problem);
        }

        Address = Address with { Port = _listener.Port };
        _log.BrokerListening(Address);
        if (Address is { IsLoopback: false, UsesTls: false })
        {
            _log.BrokerWithoutTls(Address);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => _server.StopAsync();

    public void Dispose() => _server.Dispose();

    /// <summary>This broker ends with the monitor, so nobody would be left to publish a will.</summary>
    public IPublisher PublisherFor(string instrument, MqttApplicationMessage will) => this;

    public Task RunAsync(CancellationToken stopping) => Task.CompletedTask;

    public async Task<bool> TryPublishAsync(MqttApplicationMessage message, CancellationToken cancellation)
    {
        await _server.InjectApplicationMessage(new(message) { SenderClientId = "msi-monitor" }, cancellation);
        return true;
    }

    /// <summary>An MQTT 5 client that knows the limit refuses a larger message itself.</summary>
    private static Task AnnounceLimitAsync(InterceptingPacketEventArgs outbound)
    {
        (outbound.Packet as MqttConnAckPacket)?.MaximumPacketSize = Messages.MaxInboundBytes;
        return Task.CompletedTask;
    }

    private Task AdmitAsync(ValidatingConnectionEventArgs client)
    {
        var given = Fingerprint(client.UserName, client.Password);
        if (_credentials is not null && !CryptographicOperations.FixedTimeEquals(_credentials, given))
        {
            client.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            _log.ClientRefused(client.RemoteEndPoint);
        }

        return Task.CompletedTask;
    }

    private async Task TakeAsync(InterceptingPublishEventArgs publish)
    {
        if (RunTopic.OfInbound(publish.ApplicationMessage.Topic ?? "") is null)
        {
            return;
        }

        // MQTT 3.1.1 has no way to say no, and would take an error code for success.
        publish.ProcessPublish = false;
        publish.CloseConnection = !_inbox.TryTake(publish.ApplicationMessage, out var receipt);
        if (receipt is not null)
        {
            await TryPublishAsync(receipt, publish.CancellationToken);
        }
    }

    private static byte[] Fingerprint(string? username, string? password) =>
        SHA256.HashData(Encoding.UTF8.GetBytes($"{username?.Length}:{username}{password}"));
}
