using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Alerts;

/// <summary>A loopback server with a receiver at every path.</summary>
internal sealed class Hooks : IAsyncDisposable
{
    /// <summary>A status that stands for never answering.</summary>
    public const int Hang = 0;

    private readonly ConcurrentQueue<(string Name, JsonNode Body)> _taken = [];
    private readonly WebApplication _app;

    public Hooks()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(async context =>
        {
            if (context.Request.Method == "HEAD")
            {
                context.Response.StatusCode = 404;
                return;
            }

            var (name, body) = (context.Request.Path.Value![1..], await JsonNode.ParseAsync(context.Request.Body));
            var status = Status.GetValueOrDefault(name, 200);
            await Task.Delay(status == Hang ? Timeout.Infinite : DelayMilliseconds, context.RequestAborted);
            Authorization[name] = context.Request.Headers.Authorization.ToString();
            (context.Response.StatusCode, context.Response.Headers.RetryAfter) = (status, RetryAfter);
            if (status == 200)
            {
                _taken.Enqueue((name, body!));
            }
        });
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public ConcurrentDictionary<string, int> Status { get; } = [];

    /// <summary>The header that each receiver was last sent.</summary>
    public ConcurrentDictionary<string, string> Authorization { get; } = [];

    /// <summary>A header for every answer.</summary>
    public string? RetryAfter { get; set; }

    public int DelayMilliseconds { get; init; }

    public string Url(string name) => $"{_app.Urls.First()}/{name}?key=sesame";

    public string Receiver(string name, string more = "") =>
        $"[[receivers]]\nname = '{name}'\nkind = 'webhook'\nurl = '{Url(name)}'\n{more}\n";

    public JsonNode[] Taken(string name) => [.. _taken.Where(one => one.Name == name).Select(one => one.Body)];

    public async Task<string[]> KindsAsync(string name, int count)
    {
        await RunningService.Eventually(() => Task.FromResult(Taken(name).Length >= count));
        return [.. Taken(name).Select(body => (string)body["kind"]!)];
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}
