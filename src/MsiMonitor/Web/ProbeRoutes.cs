using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Trends;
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

        routes.MapMethods("/healthz", ["GET", "HEAD"], () => Results.Text("alive\n"));
        routes.MapMethods("/readyz", ["GET", "HEAD"], (IEnumerable<IFeed> feeds, RunBoard board) =>
            string.Join('\n', feeds.Select(feed => feed.Problem).Append(board.StoreProblem).OfType<string>()) is { Length: > 0 } problems
                ? Results.Text(problems + "\n", statusCode: StatusCodes.Status503ServiceUnavailable)
                : Results.Text("ready\n"));
    }
}
