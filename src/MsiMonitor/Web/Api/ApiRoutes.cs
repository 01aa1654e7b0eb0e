using System.Globalization;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Web.Api;

internal static class ApiRoutes
{
    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api").AddEndpointFilter(AnswerAsJson);
        api.MapExplorer();
        api.MapTrends();

        api.MapGet("/status", (IEnumerable<IFeed> feeds, RunBoard board, DataOrigin origin, TimeProvider time) => new StatusView(
            Release.Version,
            origin.IsSimulated,
            time.GetUtcNow().UtcDateTime,
            board.StoreProblem,
            [.. feeds.Select(feed => new FeedView(feed.Instrument, feed.Source, feed.Problem))]));

        api.MapGet("/runs", (RunStore store, DataOrigin origin, string? instrument, string? state, string? limit) =>
            store.Runs(new RunFilter(instrument, ParseState<RunState>(state), ParseCount("limit", limit)))
                .Select(run => new RunView(run, origin)));

        api.MapGet("/runs/{id}", (RunStore store, DataOrigin origin, string id) =>
            store.Load(id) is { } record ? new RunDetailView(record, origin) : null);

        api.MapGet("/runs/{id}/tic", (RunBoard board, string id, string? maxSide) =>
            board.TicOf(id) is { } tic ? TicView.Of(TicImages.Compose(ParseCount("maxSide", maxSide) ?? TicImages.MaxSide, tic)) : null);

        api.MapGet("/alerts", (RunStore store, DataOrigin origin, string? instrument, string? run, string? state, string? limit) =>
            store.Alerts(new AlertFilter(instrument, run, ParseState<AlertState>(state), ParseCount("limit", limit)))
                .Select(alert => new AlertView(alert, origin)));
    }

    /// <summary>A handler returns its view, returns null for what does not exist, or throws for a bad parameter.</summary>
    private static async ValueTask<object?> AnswerAsJson(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context) is { } view
                ? view as IResult ?? Results.Json(view, JsonConventions.Options)
                : Results.Problem("There is no such run, or it has no pixel yet.", statusCode: StatusCodes.Status404NotFound);
        }
        catch (UnusableInputException problem)
        {
            return Results.Problem(problem.Message, statusCode: StatusCodes.Status400BadRequest);
        }
    }

    private static T? ParseState<T>(string? text)
        where T : struct, Enum => text switch
        {
            null => null,
            _ when Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase) => Enum.Parse<T>(text, ignoreCase: true),
            _ => throw new UnusableInputException("state", $"choose from {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}"),
        };

    public static int? ParseCount(string name, string? text) => text switch
    {
        null => null,
        _ when int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0 => count,
        _ => throw new UnusableInputException(name, "give a whole number above 0"),
    };
}
