using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;

namespace MsiMonitor.Web.Access;

/// <summary>
/// The service's token, and the sessions that it grants. A session is its own end, signed with the token: it outlasts a restart, and
/// a new token ends them all.
/// </summary>
internal sealed class AccessToken : IDisposable
{
    private const int ShortestToken = 16;
    private const string Mend = "put 16 or more random characters in a file, such as from `openssl rand -hex 24`, and set http.token_file";

    private static readonly TimeSpan SessionLength = TimeSpan.FromDays(30);

    private readonly byte[]? _digest;
    private readonly TimeProvider _time;
    private readonly bool _isBehindTls;

    private readonly PartitionedRateLimiter<HttpContext> _guesses = PartitionedRateLimiter.Create<HttpContext, string>(context =>
        RateLimitPartition.GetFixedWindowLimiter(
            $"{context.Connection.RemoteIpAddress}", _ => new() { PermitLimit = 10, Window = TimeSpan.FromMinutes(1) }));

    /// <exception cref="UnusableInputException">The token is unusable, or is missing although others can reach the service.</exception>
    public AccessToken(HttpSettings settings, TimeProvider time)
    {
        (_time, _isBehindTls) = (time, settings.PublicAddress?.Scheme == Uri.UriSchemeHttps);
        _digest = Secrets.ReadToken(settings.TokenFile, settings.TokenEnv) switch
        {
            null when settings.IsShared => throw new UnusableInputException(
                "http", $"other machines could reach the service, so it needs a token; {Mend} or the variable {settings.TokenEnv}"),
            null => null,
            { Length: < ShortestToken } =>
                throw new UnusableInputException(settings.TokenFile ?? settings.TokenEnv, $"the token is too short; {Mend}"),
            var token => Digest(token),
        };
    }

    public bool IsRequired => _digest is not null;

    /// <summary>Whether the request has a session or the token, or needs none.</summary>
    /// <returns>Null if it may pass, else the answer to give.</returns>
    public IResult? Challenge(HttpContext context) =>
        !IsRequired || HasSession(context) ? null
        : context.Request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var token]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? Check(context, token)
        : Unauthorized(context, "Sign in, or send the header \"Authorization: Bearer TOKEN\".");

    /// <returns>Null if the token is right, else the answer to give.</returns>
    public IResult? SignIn(HttpContext context, string token)
    {
        var refusal = IsRequired ? Check(context, token) : null;
        if (IsRequired && refusal is null)
        {
            context.Response.Cookies.Append(CookieOf(context), Session((_time.GetUtcNow() + SessionLength).ToUnixTimeSeconds()), new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = context.Request.IsHttps
                    || (_isBehindTls && context.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal)),
                MaxAge = SessionLength,
            });
        }

        return refusal;
    }

    public static void SignOut(HttpContext context) => context.Response.Cookies.Delete(CookieOf(context));

    public void Dispose() => _guesses.Dispose();

    /// <summary>Cookies know no ports, and two monitors on one machine would otherwise sign each other's users out.</summary>
    private static string CookieOf(HttpContext context) => $"msi-session-{context.Connection.LocalPort}";

    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static IResult Unauthorized(HttpContext context, string why)
    {
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem(why, statusCode: StatusCodes.Status401Unauthorized);
    }

    /// <summary>Once an address has used up its guesses, even the right token is refused, or the refusal would tell them apart.</summary>
    private IResult? Check(HttpContext context, string token)
    {
        using var allowance = _guesses.AttemptAcquire(context, permitCount: 0);
        if (!allowance.IsAcquired)
        {
            context.Response.Headers.RetryAfter = "60";
            return Results.Problem("Too many wrong tokens. Try again in a minute.", statusCode: StatusCodes.Status429TooManyRequests);
        }

        if (CryptographicOperations.FixedTimeEquals(_digest, Digest(token.Trim())))
        {
            return null;
        }

        _guesses.AttemptAcquire(context).Dispose();
        return Unauthorized(context, "That is not this service's token.");
    }

    private bool HasSession(HttpContext context) => context.Request.Cookies[CookieOf(context)] is { } session
        && long.TryParse(session.Split('.')[0], CultureInfo.InvariantCulture, out var end) && end > _time.GetUtcNow().ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(Digest(session), Digest(Session(end)));

    private string Session(long end) =>
        $"{end}.{Convert.ToHexStringLower(HMACSHA256.HashData(_digest!, Encoding.UTF8.GetBytes($"session {end}")))}";
}
