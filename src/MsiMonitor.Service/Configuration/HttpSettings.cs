using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography.X509Certificates;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>The web server. It says where the token is, and never holds it.</summary>
internal sealed class HttpSettings : IValidatableObject
{
    public const string DefaultUrl = "http://127.0.0.1:9574";
    public const string Mend = $"write http:// or https://, an IP address or localhost, and a port, such as {DefaultUrl}";

    /// <summary>Where the page, the API and the metrics are served. Port 0 takes any free one.</summary>
    public string[] Urls { get; set; } = [DefaultUrl];

    /// <summary>The address that people open, which messages link to.</summary>
    public string? PublicUrl { get; set; }

    /// <summary>More names under which the service may be asked.</summary>
    public string[] Hosts { get; set; } = [];

    [FolderPath]
    public string? TokenFile { get; set; }

    /// <summary>The environment variable that holds the token if no file does.</summary>
    public string TokenEnv { get; set; } = "MSI_MONITOR_TOKEN";

    /// <summary>For https://, in PEM: the certificate, any intermediates, and the key unless <see cref="KeyFile"/> has that.</summary>
    [FolderPath]
    public string? CertificateFile { get; set; }

    [FolderPath]
    public string? KeyFile { get; set; }

    public IEnumerable<Uri> Addresses => Urls.Select(Parse).OfType<Uri>();

    /// <summary><see cref="PublicUrl"/> with a closing slash.</summary>
    public Uri? PublicAddress => Uri.TryCreate($"{PublicUrl?.Trim().TrimEnd('/')}/", UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" } ? address : null;

    /// <summary>Whether other machines can reach the service: directly, or through a proxy whose name it has been told.</summary>
    public bool IsShared => Addresses.Any(address => !address.IsLoopback) || Hosts is [_, ..] || PublicAddress is { IsLoopback: false };

    /// <summary>The address that <paramref name="url"/> stands for, or null if the service cannot listen there.</summary>
    public static Uri? Parse(string url) =>
        Uri.TryCreate(url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
        // The web server would take any other name to mean every network interface.
        && (address.HostNameType != UriHostNameType.Dns || address is { Host: "localhost", Port: not 0 })
            ? address
            : null;

    /// <summary>Null unless an address is https://.</summary>
    /// <exception cref="UnusableInputException">The certificate is not set, or cannot be read.</exception>
    public X509Certificate2? ReadCertificate() =>
        Addresses.FirstOrDefault(address => address.Scheme == Uri.UriSchemeHttps) is not { } secure ? null
        : CertificateFile is not null ? Secrets.ReadCertificate(CertificateFile, KeyFile)
        : throw new UnusableInputException(secure.OriginalString, "HTTPS needs a certificate; set http.certificate_file and http.key_file");

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => Urls.DefaultIfEmpty("")
        .Where(url => Parse(url) is null)
        .Select(url => $"cannot listen on \"{url}\"; {Mend}")
        .Concat(Hosts.Where(host => Uri.CheckHostName(host) == UriHostNameType.Unknown)
            .Select(host => $"\"{host}\" in hosts is no host name; write it without a scheme, a port or a wildcard"))
        .Concat(PublicUrl is not null && PublicAddress is null ? ["public_url is no address; write one such as https://msi.lab:9574"] : [])
        .Select(sentence => new ValidationResult(sentence));
}
