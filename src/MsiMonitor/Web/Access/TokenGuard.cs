namespace MsiMonitor.Web.Access;

/// <summary>Demands the token for every path but a listed few, so that a new route is closed without anybody thinking of it.</summary>
internal sealed class TokenGuard(RequestDelegate next, AccessToken token)
{
    /// <summary>The sign-in with its files, and the probes, which tell strangers no more than their status.</summary>
    public static IReadOnlySet<string> OpenPaths { get; } = new HashSet<string>
    {
        "/sign-in.html", "/sign-in.js", "/style.css", "/alerts.css", "/icon.svg", "/api/session", "/healthz", "/readyz",
    };

    public Task InvokeAsync(HttpContext context)
    {
        if (OpenPaths.Contains(context.Request.Path.Value ?? "") || token.Challenge(context) is not { } refusal)
        {
            return next(context);
        }

        // Relative, for a proxy that serves the pages under a path. The browser carries the fragment along.
        return (context.Request.Path == "/" ? Results.Redirect("sign-in.html") : refusal).ExecuteAsync(context);
    }
}
