using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using MsiMonitor.Service.Alerts.Channels;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Support;
using MsiMonitor.Web;
using MsiMonitor.Web.Access;
using static MsiMonitor.Tests.Web.RunningService;

namespace MsiMonitor.Tests.Web;

public sealed class AccessTests : IDisposable
{
    internal const string Token = "sesame-sesame-sesame";

    private readonly TempFolder _folder = new();

    public AccessTests() => File.WriteAllText(_folder["token"], $"{Token} \r\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_route_but_the_sign_in_and_the_probes_needs_the_token_and_every_api_route_is_described()
    {
        await using var service = await StartAsync($"[http]\ntoken_file = '{_folder["token"]}'");
        var routes = RoutesOf(service);
        var open = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (method, path) in routes)
        {
            using var response = await service.Http.SendAsync(new(new HttpMethod(method), Regex.Replace(path, "{.*?}", "x")));
            open.UnionWith(response.StatusCode == HttpStatusCode.Unauthorized ? [] : [response.RequestMessage!.RequestUri!.AbsolutePath]);
        }

        Assert.Equal(
            ["/alerts.css", "/api/session", "/healthz", "/icon.svg", "/readyz", "/sign-in.html", "/sign-in.js", "/style.css"], open);
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        var document = await service.GetAsync("/api/openapi.json");
        Assert.All(
            routes.Where(route => Regex.IsMatch(route.Path, "^/api/(?!openapi)")),
            route => Assert.True(
                document.GetProperty("paths").GetProperty(route.Path)
                    .GetProperty(route.Method.ToLowerInvariant()).TryGetProperty("summary", out _)));
        Assert.All(
            Regex.Matches(document.GetRawText(), "\"#/components/schemas/([^\"]+)\""),
            reference => Assert.True(
                document.GetProperty("components").GetProperty("schemas").TryGetProperty(reference.Groups[1].Value, out _)));
        Assert.DoesNotContain("sesame", $"{document}{await service.GetAsync("/api/status")}{string.Concat(service.Log)}");
    }

    [Theory]
    [InlineData("Origin", "http://elsewhere.example", "other sites")]
    [InlineData("Host", "elsewhere.example", "this host name")]
    public async Task No_route_serves_a_page_from_elsewhere(string header, string value, string refusal)
    {
        await using var service = await StartAsync();
        service.Http.DefaultRequestHeaders.Add(header, value);
        Assert.Contains(("DELETE", "/api/trends/{id}/notes/{entry}"), RoutesOf(service));

        foreach (var (method, path) in RoutesOf(service).Where(route => route.Method != "HEAD"))
        {
            using var response = await service.Http.SendAsync(new(new HttpMethod(method), Regex.Replace(path, "{.*?}", "x")));
            Assert.Contains(refusal, await response.Content.ReadAsStringAsync());
        }
    }

    [Theory]
    [InlineData("http://*:9574", null)]
    [InlineData(HttpSettings.DefaultUrl, "https://msi.lab.example")]
    public void Settings_that_reach_beyond_loopback_need_a_token(string url, string? publicUrl) => Assert.Contains(
        "needs a token",
        Assert.Throws<UnusableInputException>(() =>
            new AccessToken(new HttpSettings { Urls = [url], PublicUrl = publicUrl, TokenEnv = "MSI_TEST_UNSET" },
                TimeProvider.System)).Message);

    [Fact]
    public void A_session_cannot_be_stretched_and_ends_after_30_days_and_guessing_is_cut_off()
    {
        var time = new FakeTimeProvider();
        using var token = new AccessToken(new HttpSettings { TokenFile = _folder["token"] }, time);
        var signIn = new DefaultHttpContext();
        Assert.Null(token.SignIn(signIn, Token));
        var cookie = signIn.Response.Headers.SetCookie.ToString().Split(';')[0];
        bool Passes(string sent) => token.Challenge(new DefaultHttpContext { Request = { Headers = { Cookie = sent } } }) is null;
        int? Guess(string guess) => ((IStatusCodeHttpResult?)token.SignIn(new DefaultHttpContext(), guess))?.StatusCode;

        Assert.All(Enumerable.Range(0, 10), _ => Assert.Equal(401, Guess("wrong")));
        Assert.Equal(429, Guess(Token));
        Assert.Equal((true, false), (Passes(cookie), Passes(cookie.Replace("=", "=9"))));
        time.Advance(TimeSpan.FromDays(30));
        Assert.False(Passes(cookie));
    }

    [Theory]
    [InlineData("Origin", "http://elsewhere.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("Sec-Fetch-Site", "same-origin", 200)]
    public async Task Only_the_services_own_pages_can_silence(string header, string value, int status)
    {
        await using var service = await StartAsync();
        var request = new HttpRequestMessage(HttpMethod.Post, "/api/silences") { Content = JsonContent.Create(new { minutes = 5 }) };
        request.Headers.Add(header, value);

        Assert.Equal(status, (int)(await service.Http.SendAsync(request)).StatusCode);
        Assert.Equal(status == 200 ? 1 : 0, (await service.GetAsync("/api/silences")).GetArrayLength());
    }

    [Fact]
    public async Task Https_serves_the_configured_certificate_and_a_secure_cookie()
    {
        LabCertificate.WriteTo(_folder);
        File.WriteAllText(_folder["lab.toml"], "[http]\ntoken_file = 'token'\ncertificate_file = 'lab.pem'\nkey_file = 'lab.key'");
        await using var host = await MonitorHost.StartAsync(
            new ServeFlags(_folder["lab.toml"], [_folder["flex"]], _folder["data"], ["https://127.0.0.1:0"]).ToSettings());
        var trust = Trust.PolicyOf(new ReceiverSettings { CaFile = _folder["lab.pem"] });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } });

        var response = await http.PostAsJsonAsync($"{host.Address}/api/session", new { token = Token });

        Assert.EndsWith("secure; samesite=lax; httponly", response.Headers.GetValues("Set-Cookie").Single());
        Assert.Equal("[]", await http.GetStringAsync($"{host.Address}/api/runs"));
    }

    [Fact]
    public async Task Link_headers_lead_through_a_list_and_every_error_is_a_problem()
    {
        await using var service = await StartAsync();
        Array.ForEach(["a", "b", "c"], name => Acquisition.WriteTile(service.Watched, 1, name));
        await Eventually(async () => (await service.GetAsync("/api/runs")).GetArrayLength() == 3);

        var first = await service.Http.GetAsync("/api/runs?limit=2");
        Assert.Equal("<?limit=2&offset=2>; rel=\"next\"", first.Headers.GetValues("Link").Single());
        var last = await service.Http.GetAsync("/api/runs?limit=2&offset=2");
        Assert.False(last.Headers.Contains("Link"));
        var both = await first.Content.ReadAsStringAsync() + await last.Content.ReadAsStringAsync();
        Assert.Equal(["a", "b", "c"], Regex.Matches(both, "\"name\":\"(.)\"").Select(name => name.Groups[1].Value).Order());

        HttpResponseMessage[] errors =
        [
            await service.Http.GetAsync("/api/nothing"),
            await service.Http.DeleteAsync("/api/runs"),
            await service.Http.GetAsync("/api/alerts?offset=-1"),
            await service.Http.PutAsync("/api/alerts/none/acknowledgement", null),
            await service.Http.PostAsJsonAsync("/api/silences", new { minutes = 0 }),
            await service.Http.PostAsJsonAsync("/api/silences", new { minutes = 5, instrumnet = "flex" }),
        ];
        Assert.Equal([404, 405, 400, 404, 400, 400], errors.Select(error => (int)error.StatusCode));
        Assert.All(errors, error => Assert.Equal("application/problem+json", error.Content.Headers.ContentType?.MediaType));
    }

    private static (string Method, string Path)[] RoutesOf(RunningService service) =>
    [
        .. from endpoint in service.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
           from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]
           select (method, endpoint.RoutePattern.RawText!),
    ];
}
