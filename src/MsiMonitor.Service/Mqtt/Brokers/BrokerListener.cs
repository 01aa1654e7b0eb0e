using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace MsiMonitor.Service.Mqtt.Brokers;

/// <summary>Takes the embedded broker's connections. MQTTnet's own listener has no place for a <see cref="CappedChannel"/>.</summary>
/// <param name="certificate">Null for plain TCP.</param>
/// <param name="refused">Is told of each client that is cut off, and why.</param>
internal sealed class BrokerListener(IPEndPoint address, X509Certificate2? certificate, Action<EndPoint, string> refused)
    : IMqttServerAdapter
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly TcpListener _listener = new(address);
    private volatile bool _isStopped;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    /// <summary>Once started, the port that was actually bound.</summary>
    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _listener.Start();
        _ = AcceptAsync(options, logger);
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _isStopped = true;
        _listener.Dispose();
    }

    private async Task AcceptAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        while (!_isStopped)
        {
            try
            {
                var socket = await _listener.AcceptSocketAsync();
                _ = Task.Run(() => ServeAsync(socket, options, logger));
            }
            catch (Exception problem) when (problem is SocketException or InvalidOperationException)
            {
                // The listener has been stopped, or the process has no handle left for the moment.
                await Task.Delay(TimeSpan.FromMilliseconds(250));
            }
        }
    }

    private async Task ServeAsync(Socket socket, MqttServerOptions options, IMqttNetLogger logger)
    {
        using var owned = socket;
        try
        {
            socket.NoDelay = true;
            var client = socket.RemoteEndPoint!;
            await using Stream stream = certificate is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
            if (stream is SslStream tls)
            {
                using var timeout = new CancellationTokenSource(Patience);
                await tls.AuthenticateAsServerAsync(new SslServerAuthenticationOptions { ServerCertificate = certificate }, timeout.Token);
            }

            MqttChannelAdapter? adapter = null;
            var channel = new CappedChannel(
                new MqttTcpChannel(stream, socket.LocalEndPoint, client, clientCertificate: null),
                reason => RefuseAsync(adapter!, client, reason));
            var formatter = new MqttPacketFormatterAdapter(new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax));
            using (adapter = new MqttChannelAdapter(channel, formatter, logger))
            {
                await (ClientHandler?.Invoke(adapter) ?? Task.CompletedTask);
            }
        }
        catch (Exception problem) when (problem is IOException or SocketException or AuthenticationException
            or OperationCanceledException or MqttCommunicationException)
        {
            // A client that leaves, or speaks something else, ends only its own connection.
        }
    }

    /// <summary>MQTT 3.1.1 has no way to tell a client why.</summary>
    private async Task RefuseAsync(MqttChannelAdapter adapter, EndPoint client, string reason)
    {
        refused(client, reason);
        if (adapter.PacketFormatterAdapter.ProtocolVersion == MqttProtocolVersion.V500)
        {
            using var timeout = new CancellationTokenSource(Patience);
            var farewell = new MqttDisconnectPacket { ReasonCode = MqttDisconnectReasonCode.PacketTooLarge, ReasonString = reason };
            await adapter.SendPacketAsync(farewell, timeout.Token);
        }
    }
}
