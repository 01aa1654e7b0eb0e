using System.Net;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>A broker's address as users write it. Messages never repeat one that is wrong, since it may hold a password.</summary>
internal sealed record BrokerAddress(string Host, int Port, bool UsesTls)
{
    public const string Mend = "write mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS, without a user, a password or a path";

    /// <summary>The address to bind, or null if the host is a name that could stand for any.</summary>
    public IPAddress? Ip => Host == "localhost" ? IPAddress.Loopback : IPAddress.TryParse(Host, out var ip) ? ip : null;

    public bool IsLoopback => Ip is { } ip && IPAddress.IsLoopback(ip);

    public static BrokerAddress? Parse(string url) =>
        Uri.TryCreate(url.Trim(), UriKind.Absolute, out var uri)
        && uri is { Scheme: "mqtt" or "mqtts", PathAndQuery: "/", UserInfo: "", Fragment: "", IdnHost.Length: > 0 }
            ? new BrokerAddress(uri.IdnHost, uri.Port >= 0 ? uri.Port : uri.Scheme == "mqtts" ? 8883 : 1883, uri.Scheme == "mqtts")
            : null;

    /// <summary>The address of a broker to connect to.</summary>
    /// <param name="subject">The flag or the setting that holds it.</param>
    public static BrokerAddress Require(string url, string subject) => Parse(url) is { Port: > 0 } address
        ? address
        : throw new UnusableInputException(subject, $"it is no broker's address; {Mend}");

    public override string ToString() => $"{(UsesTls ? "mqtts" : "mqtt")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
