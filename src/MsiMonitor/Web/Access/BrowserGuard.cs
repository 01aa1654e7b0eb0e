using System.Net;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Web.Access;

/// <summary>Keeps other web pages in the operator's browser away from every route.</summary>
internal sealed class BrowserGuard(RequestDelegate next, HttpSettings settings)
{
    private readonly bool _isShared = settings.IsShared;
    private readonly string? _publicOrigin = settings.PublicAddress?.GetLeftPart(UriPartial.Authority);

    private readonly HashSet<string?> _names = new(
        ["localhost", settings.PublicAddress?.Host, .. settings.Hosts, .. settings.IsShared ? [Dns.GetHostName()] : Array.Empty<string>()],
        StringComparer.OrdinalIgnoreCase);

    public Task InvokeAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache, private";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        return !IsOwnName(context.Request.Host.Host)
            ? Refuse(StatusCodes.Status400BadRequest, "The service does not answer to this host name. Add it to http.hosts if it should.")
            : IsFromElsewhere(context.Request) ? Refuse(StatusCodes.Status403Forbidden, "Pages of other sites may not use this service.")
            : next(context);

        Task Refuse(int status, string why) => Results.Problem(why, statusCode: status).ExecuteAsync(context);
    }

    /// <summary>A page can point its own domain at this machine (DNS rebinding), but its requests then still carry that domain.</summary>
    private bool IsOwnName(string host) =>
        IPAddress.TryParse(host, out var address) ? _isShared || IPAddress.IsLoopback(address) : _names.Contains(host.TrimEnd('.'));

    /// <summary>
    /// Browsers give Origin with whatever can change something or be read by a script, and programs give neither header. Following a
    /// link, as from a chat message, is the one thing that another site may do.
    /// </summary>
    private bool IsFromElsewhere(HttpRequest request) => request.Headers.Origin.ToString() is { Length: > 0 } origin
        ? !new[] { $"http://{request.Host}", $"https://{request.Host}", _publicOrigin }.Contains(origin, StringComparer.OrdinalIgnoreCase)
        : request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            && !(HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Mode"] == "navigate");
}
