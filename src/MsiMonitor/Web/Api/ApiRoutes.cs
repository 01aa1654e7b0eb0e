using MsiMonitor.Service;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;
using MsiMonitor.Web.Access;

namespace MsiMonitor.Web.Api;

internal static class ApiRoutes
{
    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api").AddEndpointFilter(AnswerAsJson);
        api.MapExplorer();
        api.MapTrends();
        api.MapReports();

        api.MapGet("/status", Status).WithSummary("The service, its feeds and its receivers");
        api.MapGet("/runs", Runs).WithSummary("Runs, latest start first");

        api.MapGet("/runs/{id}", (RunStore store, Responses responses, DataOrigin origin, string id) =>
                store.Load(id) is { } record ? new RunDetailView(record, responses, origin) : null)
            .WithSummary("One run with its alerts, checks, measures, ions and notes");

        api.MapGet("/runs/{id}/tic", (RunBoard board, string id, string? maxSide) =>
                board.TicOf(id) is { } tic
                    ? TicView.Of(TicImages.Compose(Query.Count("maxSide", maxSide) ?? TicImages.MaxSide, tic)) : null)
            .WithSummary("A run's TIC image, and which of its cells are background, tissue or spoiled");

        api.MapAlerts();
        api.MapSession();
        routes.MapOpenApi("/api/openapi.json");
    }

    private static StatusView Status(
        IEnumerable<IFeed> feeds, RunBoard board, Outbox outbox, AccessToken token, DataOrigin origin, TimeProvider time) => new(
        Release.Version,
        origin.IsSimulated,
        token.IsRequired,
        time.GetUtcNow().UtcDateTime,
        board.StoreProblem,
        [.. feeds.Select(feed => new FeedView(feed.Instrument, feed.Source, feed.Problem))],
        outbox.Receivers);

    private static IEnumerable<RunView> Runs(
        HttpContext context, RunStore store, DataOrigin origin, string? instrument, string? state, string? limit, string? offset)
    {
        var paging = new Paging(context, limit, offset);
        return paging.Of(store.Runs(new RunFilter(instrument, Query.Choice<RunState>("state", state), paging.Reach)))
            .Select(run => new RunView(run, origin));
    }

    /// <summary>A handler returns its view, returns null for what does not exist, or throws for a bad parameter.</summary>
    private static async ValueTask<object?> AnswerAsJson(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context) is { } view
                ? view as IResult ?? Results.Json(view, JsonConventions.Options)
                : Results.Problem("There is nothing of that id, or the run has no pixel yet.", statusCode: StatusCodes.Status404NotFound);
        }
        catch (UnusableInputException problem)
        {
            return Results.Problem(problem.Message, statusCode: StatusCodes.Status400BadRequest);
        }
        catch (Exception problem) when (problem is UnauthorizedAccessException or (IOException and not BadHttpRequestException)
            && !HttpMethods.IsGet(context.HttpContext.Request.Method))
        {
            return Results.Problem($"The change cannot be stored: {problem.Message}", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }
}
