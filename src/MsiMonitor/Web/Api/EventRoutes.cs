using System.Text.Json;
using MsiMonitor.Service;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Runs;

namespace MsiMonitor.Web.Api;

/// <summary>Server-sent events. They name what changed and carry no state, so a client that missed some only has to ask again.</summary>
internal static class EventRoutes
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    /// <summary>A client that stops reading is dropped, since its queue has no bound.</summary>
    private static readonly TimeSpan WritePatience = TimeSpan.FromSeconds(30);

    public static void MapEvents(this IEndpointRouteBuilder routes) => routes.MapGet("/api/events", StreamAsync)
        .Produces<EventView>(contentType: "text/event-stream").WithSummary("Server-sent events that name what changed");

    private static async Task StreamAsync(HttpContext context, RunBoard board, IHostApplicationLifetime lifetime, TimeProvider time)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        using var changes = board.Events.Subscribe();
        context.Response.ContentType = "text/event-stream";
        context.Response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            await context.Response.WriteAsync("retry: 2000\n\n", ended.Token);
            var next = changes.Reader.ReadAsync(ended.Token).AsTask();
            while (true)
            {
                await ((Task)next).WaitAsync(Heartbeat, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                var text = ": alive\n\n";
                if (next.IsCompleted)
                {
                    text = $"data: {Describe(await next)}\n\n";
                    next = changes.Reader.ReadAsync(ended.Token).AsTask();
                }

                await context.Response.WriteAsync(text, ended.Token).WaitAsync(WritePatience, time);
            }
        }
        catch (TimeoutException)
        {
            context.Abort();
        }
        catch (OperationCanceledException)
        {
            // The client has left or the service is stopping, which is how every stream ends.
        }
    }

    private static string Describe(RunEvent change) =>
        JsonSerializer.Serialize(new EventView(change.Kind, change.Run.Instrument, change.Run.Id, change.Alert?.Id), Compact);

    private static JsonSerializerOptions Compact { get; } = new(JsonConventions.Options) { WriteIndented = false };

    private sealed record EventView(RunEventKind Kind, string Instrument, string Run, string? Alert);
}
