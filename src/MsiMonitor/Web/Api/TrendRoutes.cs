using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using MsiMonitor.Service;
using MsiMonitor.Service.Trends;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Web.Api;

/// <summary>The series, their charts, and the logbook.</summary>
internal static class TrendRoutes
{
    private const int DefaultLimit = 200;

    private static readonly string[] Columns =
    [
        "instrument", "method", "metric", "run", "runName", "at", "verdict", "value", "guide", "excluded", "reason", "center", "lowerLimit",
        "upperLimit", "score", "movingRange", "cusumUpper", "cusumLower", "cusumVariability", "ewma", "signals", "violation",
        "measuresVersion",
    ];

    public static void MapTrends(this IEndpointRouteBuilder api)
    {
        api.MapGet("/trends", List).WithSummary("The trend series, latest run first");
        api.MapGet("/trends/{id}", (TrendBoard trends, TrendSettings settings, string id, string? limit) => trends.Find(id) is { } charts
            ? new SeriesDetailView(charts, settings, Query.Count("limit", limit) ?? DefaultLimit)
            : (object)NotFound("series"))
            .Produces<SeriesDetailView>().WithSummary("A series with its charts, guide sets, notes and exclusions");
        api.MapGet("/trends/{id}/points.csv", (TrendBoard trends, string id) =>
            trends.Find(id) is { } charts ? Csv(charts) : NotFound("series"))
            .Produces<string>(contentType: "text/csv").WithSummary("A series' points as CSV");

        api.MapAddition<NewGuideSet>("guide-sets", "from and, if it has an end, to", (logbook, charts, sent) =>
            logbook.WithGuideSet(charts.Series, Moment("from", sent.From), sent.To is null ? null : Moment("to", sent.To)));
        api.MapAddition<NewNote>("notes", "at and text", (logbook, charts, sent) =>
            logbook.WithNote(charts.Series.Instrument, Moment("at", sent.At), sent.Text));
        api.MapAddition<NewExclusion>("exclusions", "run, reason and, for one metric only, metric", (logbook, charts, sent) =>
            charts.Runs.FirstOrDefault(point => point.Run.Id == sent.Run) is not { } point
                ? throw new UnusableInputException("run", "give the id of a run in this series")
                : sent.Metric is not null && !point.Values.ContainsKey(sent.Metric)
                    ? throw new UnusableInputException("metric", $"choose from {string.Join(", ", point.Values.Keys)}")
                    : logbook.WithExclusion(point.Run.Id, sent.Metric, sent.Reason));

        api.MapRemoval("guide-sets", charts => charts.GuideSets.Select(entry => entry.Id));
        api.MapRemoval("notes", charts => charts.Notes.Select(entry => entry.Id));
        api.MapRemoval("exclusions", charts => charts.Exclusions.Select(entry => entry.Id));
    }

    private static IEnumerable<SeriesView> List(
        HttpContext context, TrendBoard trends, string? instrument, string? run, string? limit, string? offset) =>
        new Paging(context, limit, offset).Of(trends.All()
            .Where(charts => run is null || charts.Runs.Any(point => point.Run.Id == run))
            .Where(charts => (instrument ?? charts.Series.Instrument) == charts.Series.Instrument)
            .Select(charts => new SeriesView(charts)).OrderByDescending(view => view.LastRunAt));

    private static void MapAddition<T>(
        this IEndpointRouteBuilder api, string kind, string fields, Func<Logbook, SeriesCharts, T, Logbook> add)
        where T : notnull =>
        api.MapPost($"/trends/{{id}}/{kind}", async (HttpRequest request, TrendBoard trends, string id) =>
        {
            try
            {
                var sent = await JsonSerializer.DeserializeAsync<T>(request.Body, JsonConventions.Options) ?? throw new JsonException();
                return trends.Find(id) is { } charts ? Edit(trends, logbook => add(logbook, charts, sent)) : NotFound("series");
            }
            catch (JsonException problem)
            {
                throw new UnusableInputException(kind, $"send JSON with {fields}", problem);
            }
        }).Accepts<T>("application/json", "*/*").Produces(StatusCodes.Status204NoContent).WithSummary($"Adds to a series' {kind}");

    private static void MapRemoval(this IEndpointRouteBuilder api, string kind, Func<SeriesCharts, IEnumerable<string>> ids) =>
        api.MapDelete($"/trends/{{id}}/{kind}/{{entry}}", (TrendBoard trends, string id, string entry) =>
            trends.Find(id) is { } charts && ids(charts).Contains(entry)
                ? Edit(trends, logbook => logbook.Without(entry))
                : NotFound("entry"))
            .Produces(StatusCodes.Status204NoContent).WithSummary($"Removes one of a series' {kind}");

    private static IResult Edit(TrendBoard trends, Func<Logbook, Logbook> change)
    {
        trends.Edit(change);
        return Results.NoContent();
    }

    private static IResult Csv(SeriesCharts series)
    {
        var csv = new MemoryStream();
        CsvWriter.Write(csv, Columns,
            from chart in series.Charts
            from point in chart.Runs.Select(run => new PlottedRunView(chart, run))
            let exclusion = series.Exclusions
                .FirstOrDefault(one => one.Run == point.Run && (one.Metric ?? chart.Metric.Name) == chart.Metric.Name)
            select new object?[]
            {
                series.Series.Instrument, series.Series.Describe(), chart.Metric.Name, point.Run, point.RunName,
                point.At.ToString("O", CultureInfo.InvariantCulture), point.Verdict.ToString().ToLowerInvariant(), point.Value,
                point.Guide, point.Excluded, exclusion?.Reason, point.Center, point.LowerLimit, point.UpperLimit, point.Score,
                point.MovingRange, point.CusumUpper, point.CusumLower, point.CusumVariability, point.Ewma,
                string.Join(' ', point.Signals), point.Violation, point.MeasuresVersion,
            });
        csv.Position = 0;
        return Results.File(csv, "text/csv; charset=utf-8", $"{series.Series.Id}.trends.csv");
    }

    /// <summary>Without an offset it is UTC, wherever the service runs.</summary>
    private static DateTimeOffset Moment(string name, string? text) =>
        DateTimeOffset.TryParseExact(
            text, ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"], CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal, out var moment)
            ? moment
            : throw new UnusableInputException(name, "give a time such as 2026-03-01T09:30:00Z");

    private static IResult NotFound(string what) => Results.Problem($"There is no such {what}.", statusCode: StatusCodes.Status404NotFound);

    // A misspelt optional field is refused, since the entry would mean something else without it.
    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    private sealed record NewGuideSet(string? From, string? To);

    private sealed record NewNote(string? At, string? Text);

    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    private sealed record NewExclusion(string? Run, string? Metric, string? Reason);
}
