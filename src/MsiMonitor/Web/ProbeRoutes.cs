using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Trends;
using MsiMonitor.Web.Access;
using Prometheus;

namespace MsiMonitor.Web;

/// <summary>The routes that machines poll.</summary>
internal static class ProbeRoutes
{
    public static void MapProbes(this IEndpointRouteBuilder routes)
    {
        var registry = routes.ServiceProvider.GetRequiredService<CollectorRegistry>();
        registry.AddBeforeCollectCallback(() => routes.ServiceProvider.GetRequiredService<StateGauges>().Update());
        registry.AddBeforeCollectCallback(() => routes.ServiceProvider.GetRequiredService<TrendGauges>().Update());
        routes.MapMetrics("/metrics", registry);

        routes.MapMethods("/healthz", ["GET", "HEAD"], () => Results.Text("alive\n")).WithSummary("200 while the service is alive");
        routes.MapMethods("/readyz", ["GET", "HEAD"], Readiness).WithSummary("200 while results can be stored and every feed is up");
    }

    /// <summary>The problems name folders and brokers, which only those with the token may see.</summary>
    private static IResult Readiness(HttpContext context, IEnumerable<IFeed> feeds, RunBoard board, AccessToken token) =>
        string.Join('\n', feeds.Select(feed => feed.Problem).Append(board.StoreProblem).OfType<string>()) is { Length: > 0 } problems
            ? Results.Text($"{(token.Challenge(context) is null ? problems : "not ready")}\n", statusCode: 503)
            : Results.Text("ready\n");
}
