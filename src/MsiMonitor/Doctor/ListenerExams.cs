using System.Net;
using System.Net.Sockets;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Mqtt.Brokers;
using MsiMonitor.Web.Access;

namespace MsiMonitor.Doctor;

/// <summary>The addresses on which the service listens, and what guards them.</summary>
internal static class ListenerExams
{
    public static IEnumerable<Exam> Of(ServiceSettings settings, Lazy<bool> isRunning, TimeProvider time)
    {
        foreach (var address in settings.Http.Addresses)
        {
            yield return Exam.Blocking("http", address.OriginalString, Exam.FileMend, () =>
            {
                using var token = new AccessToken(settings.Http, time);
                using var certificate = address.Scheme == Uri.UriSchemeHttps ? settings.Http.ReadCertificate() : null;
                var ip = IPAddress.TryParse(address.Host, out var given) ? given : IPAddress.Loopback;
                return Listen(new(ip, address.Port), "http.urls", token.IsRequired ? "token" : null, certificate is not null, isRunning);
            });
        }

        if (settings.Mqtt is { Embedded: true } mqtt)
        {
            yield return Exam.Blocking("broker", mqtt.Listen, Exam.FileMend, () =>
            {
                var (address, guard) = (BrokerAddress.Parse(mqtt.Listen)!, EmbeddedBroker.PasswordOf(mqtt) is null ? null : "password");
                using var certificate = address.UsesTls ? Secrets.ReadCertificate(mqtt.CertificateFile!, mqtt.KeyFile) : null;
                return Listen(new(address.Ip!, address.Port), "mqtt.listen", guard, address.UsesTls, isRunning);
            });
        }
    }

    /// <param name="guard">What callers must give, or null.</param>
    private static Finding Listen(IPEndPoint endpoint, string setting, string? guard, bool usesTls, Lazy<bool> isRunning)
    {
        var port = "the port is free";
        try
        {
            using var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endpoint);
        }
        catch (SocketException problem) when (problem.SocketErrorCode == SocketError.AddressAlreadyInUse && isRunning.Value)
        {
            port = "the port is in use, as it should be while the service runs";
        }
        catch (SocketException problem)
        {
            return problem.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => Finding.Fail("another program has the port", $"stop that, or change {setting}"),
                SocketError.AccessDenied => Finding.Fail("this user may not take the port", $"choose one above 1023 in {setting}"),
                _ => Finding.Fail($"cannot listen there ({problem.Message})", $"give an address of this machine in {setting}"),
            };
        }

        return usesTls || IPAddress.IsLoopback(endpoint.Address)
            ? Finding.Ok($"{port}, and {(guard is null ? "only this machine can reach it" : $"the {guard} guards it")}")
            : Finding.Warn($"it is not encrypted, so the {guard} can be overheard", $"use TLS in {setting}, and set certificate_file");
    }
}
