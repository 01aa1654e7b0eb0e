using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Service.Alerts.Channels;

/// <summary>Posts each message as JSON.</summary>
internal sealed class HttpChannel : IChannel, IDisposable
{
    private readonly HttpClient _http;
    private readonly Uri _url;
    private readonly Func<Notification, object> _format;

    public HttpChannel(ReceiverSettings settings, Uri url, Func<Notification, object> format)
    {
        (_url, _format) = (url, format);
        var authorization = settings.ReadToken() is { } token ? new AuthenticationHeaderValue("Bearer", token)
            : settings.ReadPassword() is { } password
                ? new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{settings.Username}:{password}")))
            : null;
        _http = new HttpClient(new SocketsHttpHandler
        {
            // A redirect turns the POST into a GET, and a sign-in page's 200 would pass for a delivery.
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !url.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            SslOptions = { CertificateChainPolicy = Trust.PolicyOf(settings) },
        });
        _http.DefaultRequestHeaders.Authorization = authorization;
        _http.DefaultRequestHeaders.UserAgent.Add(new("msi-monitor", Release.Version));
    }

    public async Task<DeliveryFailure?> SendAsync(Notification message, CancellationToken cancellation)
    {
        // With a length, since small receivers often cannot read a chunked body.
        using var request = new HttpRequestMessage(HttpMethod.Post, _url)
        {
            Content = new StringContent(
                JsonSerializer.Serialize(_format(message), JsonConventions.Options), Encoding.UTF8, "application/json"),
        };
        using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        return response.IsSuccessStatusCode ? null : new DeliveryFailure(
            $"it answers {(int)response.StatusCode} {response.StatusCode}",
            IsFinal: response.StatusCode
                is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge or HttpStatusCode.UnprocessableEntity,
            RetryAfter: response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - response.Headers.Date ?? TimeSpan.Zero);
    }

    /// <summary>Asks for the server's root, since some hooks fire on any request. Any answer will do but a proxy's refusal.</summary>
    public async Task<DeliveryFailure?> ProbeAsync(CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Head, new Uri(_url, "/"));
        using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        return response.StatusCode
            is HttpStatusCode.ProxyAuthenticationRequired or (>= HttpStatusCode.BadGateway and <= HttpStatusCode.GatewayTimeout)
            ? new DeliveryFailure($"it answers {(int)response.StatusCode} {response.StatusCode}")
            : null;
    }

    public void Dispose() => _http.Dispose();
}
