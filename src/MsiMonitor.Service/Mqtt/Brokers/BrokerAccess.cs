using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Mqtt.Brokers;

/// <summary>How a client reaches a broker. The files are read once, so that a mistake in them stops the program at its start.</summary>
internal sealed class BrokerAccess
{
    private readonly string? _username;
    private readonly string? _password;
    private readonly X509Certificate2Collection? _authorities;

    /// <exception cref="UnusableInputException">The password or the certificates cannot be read.</exception>
    public BrokerAccess(BrokerAddress address, MqttSettings settings)
    {
        (Address, IsVersion5, _username, _password) = (address, settings.Protocol == "5", settings.Username, settings.ReadPassword());
        _authorities = settings.CaFile is not { } path ? null
            : address.UsesTls ? Secrets.ReadCertificates(path)
            : throw new UnusableInputException(path, $"{address} uses no TLS, so no certificate would be checked; write mqtts://");
    }

    public BrokerAddress Address { get; }

    public bool IsVersion5 { get; }

    public MqttClientOptionsBuilder Options()
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(Address.Host, Address.Port)
            .WithProtocolVersion(IsVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(30));
        if (_username is not null)
        {
            options.WithCredentials(_username, _password);
        }

        // Instrument networks seldom reach a revocation list, and a lab's own authority has none.
        return !Address.UsesTls ? options : options.WithTlsOptions(tls =>
            tls.UseTls().WithTargetHost(Address.Host).WithRevocationMode(X509RevocationMode.NoCheck).WithTrustChain(_authorities));
    }
}
