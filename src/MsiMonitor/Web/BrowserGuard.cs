using System.Net;

namespace MsiMonitor.Web;

/// <summary>Keeps other web pages in the operator's browser away from the service.</summary>
internal static class BrowserGuard
{
    public static void UseBrowserGuard(this IApplicationBuilder app, bool isLoopbackOnly) => app.Use((context, next) =>
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; base-uri 'none'; object-src 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";

        // A page can point its own domain at 127.0.0.1 (DNS rebinding), but its requests then still carry that domain.
        return isLoopbackOnly && !IsLoopback(context.Request.Host.Host)
            ? Results.Text("This service answers only to localhost and loopback addresses.\n", statusCode: 400).ExecuteAsync(context)
            : next(context);
    });

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
