using System.IO.Compression;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports.Output;
using MsiMonitor.Service;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Web.Api;

/// <summary>The reports, written or wanted, and their files.</summary>
internal static class ReportRoutes
{
    public static void MapReports(this IEndpointRouteBuilder api)
    {
        api.MapGet("/reports", List).WithSummary("Reports and the jobs that write them, latest run first");
        api.MapGet(
            "/nightly", (NightWatch watch, NightSchedule schedule) => new NightlyView(watch.NextNight?.UtcDateTime, schedule.Zone.Id))
            .WithSummary("When the next night's reports begin");
        api.MapPost("/runs/{id}/report", Request)
            .Produces<ReportView>(StatusCodes.Status202Accepted).WithSummary("Has a completed run's report written now");
        api.MapGet("/reports/{id}/files/{name}", File)
            .Produces<string>(contentType: "text/html").WithSummary("One of a report's files, such as report.html");
        api.MapGet("/reports/{id}/report.zip", Zip).Produces<byte[]>(contentType: "application/zip").WithSummary("All of a report's files");
    }

    private static IEnumerable<ReportView> List(
        HttpContext context, ReportQueue queue, string? instrument, string? run, string? state, string? limit, string? offset)
    {
        var wanted = Query.Choice<JobState>("state", state);
        var jobs = queue.Where(job =>
            (instrument ?? job.Instrument) == job.Instrument && (wanted ?? job.State) == job.State
                && (run is null || job.Runs.Contains(run)));
        return new Paging(context, limit, offset)
            .Of(jobs.OrderByDescending(job => job.LastTileAt).ThenBy(job => job.Id, StringComparer.Ordinal))
            .Select(job => new ReportView(job, FilesOf(queue, job)));
    }

    private static IResult? Request(RunStore store, ReportQueue queue, string id)
    {
        if (store.Load(id)?.Run is not { } run)
        {
            return null;
        }

        if (run.State != RunState.Complete)
        {
            return Results.Problem("The run is not complete yet.", statusCode: StatusCodes.Status409Conflict);
        }

        var job = queue.Add(ReportJob.Of(run) with { Urgent = true });
        return Results.Json(new ReportView(job, FilesOf(queue, job)), JsonConventions.Options, statusCode: StatusCodes.Status202Accepted);
    }

    /// <summary>The name is looked up among the report's files, and never used as a path.</summary>
    private static IResult? File(HttpResponse response, ReportQueue queue, string id, string name)
    {
        if (queue.Find(id) is not { } job || !FilesOf(queue, job).Contains(name))
        {
            return null;
        }

        response.Headers.ContentSecurityPolicy = $"{ReportPage.Policy}; frame-ancestors 'none'";
        var path = Path.Combine(queue.FolderOf(job), name);
        return Path.GetExtension(name) switch
        {
            ".html" => Results.File(path, "text/html; charset=utf-8"),
            ".csv" => Results.File(path, "text/csv; charset=utf-8", name),
            ".json" or ".mzQC" => Results.File(path, "application/json", name),
            _ => Results.File(path, "text/plain; charset=utf-8", name),
        };
    }

    private static IResult? Zip(ReportQueue queue, string id)
    {
        if (queue.Find(id) is not { } job || !queue.HasReport(job))
        {
            return null;
        }

        var zip = new MemoryStream();
        ZipFile.CreateFromDirectory(queue.FolderOf(job), zip, CompressionLevel.Fastest, includeBaseDirectory: false);
        zip.Position = 0;
        return Results.File(zip, "application/zip", $"{job.Id}.report.zip");
    }

    private static string[] FilesOf(ReportQueue queue, ReportJob job)
    {
        try
        {
            return [.. new DirectoryInfo(queue.FolderOf(job)).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }
}

internal sealed record NightlyView(DateTime? NextAt, string TimeZone);

/// <param name="files">Empty until a report has been written. An earlier report stays while a new one is wanted.</param>
internal sealed class ReportView(ReportJob job, IReadOnlyList<string> files)
{
    public string Id => job.Id;

    public string Title => job.Title;

    public string Instrument => job.Instrument;

    public IReadOnlyList<string> Runs => job.Runs;

    public Verdict? Verdict => job.Verdict;

    public DateTime LastTileAt => job.LastTileAt.UtcDateTime;

    public JobState State => job.State;

    public DateTime ChangedAt => job.ChangedAt.UtcDateTime;

    public int Attempts => job.Attempts;

    public string? Problem => job.Problem;

    public IReadOnlyList<string> Files => files;
}
