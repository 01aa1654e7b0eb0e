using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;
using MQTTnet.Exceptions;
using MsiMonitor.Service.Mqtt.Protocol;

namespace MsiMonitor.Service.Mqtt.Brokers;

/// <summary>Ends a connection at the header of a packet that is too large, before MQTTnet allocates the length that it declares.</summary>
/// <param name="refuse">Is told why, as a lower-case phrase, while the client can still be written to.</param>
internal sealed class CappedChannel(IMqttChannel channel, Func<string, Task> refuse) : IMqttChannel
{
    /// <summary>The first packet comes before any password has been checked. This leaves room for the largest will.</summary>
    public const int MaxConnectBytes = 256_000;

    private int _limit = MaxConnectBytes;
    private int _headerBytes;
    private long _declared;
    private long _bodyLeft;

    public X509Certificate2 ClientCertificate => channel.ClientCertificate;

    public EndPoint RemoteEndPoint => channel.RemoteEndPoint;

    public EndPoint LocalEndPoint => channel.LocalEndPoint;

    public bool IsSecureConnection => channel.IsSecureConnection;

    public Task ConnectAsync(CancellationToken cancellationToken) => channel.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => channel.DisconnectAsync(cancellationToken);

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        var read = await channel.ReadAsync(buffer, offset, count, cancellationToken);
        if (Fits(buffer.AsSpan(offset, read)))
        {
            return read;
        }

        var reason = Messages.TooLarge(_limit);
        await refuse(reason);
        throw new MqttCommunicationException(reason);
    }

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        channel.WriteAsync(buffer, isEndOfPacket, cancellationToken);

    public void Dispose() => channel.Dispose();

    /// <summary>A packet is a byte for its kind, then the length of the rest in up to four groups of 7 bits, lowest first.</summary>
    private bool Fits(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length > _bodyLeft)
        {
            var next = bytes[(int)_bodyLeft];
            bytes = bytes[((int)_bodyLeft + 1)..];
            _bodyLeft = 0;
            if (++_headerBytes == 1)
            {
                continue;
            }

            _declared |= (next & 0x7FL) << (7 * (_headerBytes - 2));
            if (_headerBytes + _declared > _limit)
            {
                return false;
            }

            if (next < 0x80)
            {
                (_bodyLeft, _declared, _headerBytes, _limit) = (_declared, 0, 0, Messages.MaxInboundBytes);
            }
        }

        _bodyLeft -= bytes.Length;
        return true;
    }
}
