using System.ComponentModel.DataAnnotations;

namespace MsiMonitor.Service.Configuration;

internal sealed class HttpSettings : IValidatableObject
{
    public const string DefaultUrl = "http://127.0.0.1:9574";

    /// <summary>Where the page, the API and the metrics are served. Port 0 takes any free one.</summary>
    public string[] Urls { get; set; } = [DefaultUrl];

    /// <summary>The address that <paramref name="url"/> stands for, or null if the service cannot listen there.</summary>
    public static Uri? Parse(string url) =>
        Uri.TryCreate(url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out var address)
        && address is { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
        // The web server would take any other name to mean every network interface.
        && (address.HostNameType != UriHostNameType.Dns || address is { Host: "localhost", Port: not 0 })
            ? address
            : null;

    public static string Mend => $"write http://, an IP address or localhost, and a port, such as {DefaultUrl}";

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => Urls.DefaultIfEmpty("")
        .Where(url => Parse(url) is null)
        .Select(url => new ValidationResult($"cannot listen on \"{url}\"; {Mend}"));
}
