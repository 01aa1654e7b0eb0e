using System.Text.Json.Serialization;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Events;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Web.Api;

/// <summary>Alerts, and what people say to them.</summary>
internal static class AlertRoutes
{
    private const int LongestSilenceMinutes = 30 * 24 * 60;

    public static void MapAlerts(this IEndpointRouteBuilder api)
    {
        api.MapGet("/alerts", List).WithSummary("Alerts, newest first, resolved ones too");

        api.MapPut("/alerts/{id}/acknowledgement", (RunStore store, Responses responses, string id, AcknowledgeRequest? request) =>
                Respond(store, responses, id, alert =>
                    responses.Acknowledge(alert, Words("by", request?.By), Words("comment", request?.Comment))))
            .WithSummary("Acknowledges an alert, which stops its reminders");

        api.MapDelete("/alerts/{id}/acknowledgement", (RunStore store, Responses responses, string id) =>
                Respond(store, responses, id, responses.Unacknowledge))
            .WithSummary("Takes an acknowledgement back");

        api.MapGet("/silences", (HttpContext context, Responses responses, string? limit, string? offset) =>
                new Paging(context, limit, offset).Of(responses.Silences()))
            .WithSummary("The silences in force");

        api.MapPost("/silences", AddSilence).WithSummary("Keeps the alerts that match from being sent for a while");
        api.MapDelete("/silences/{id}", (Responses responses, string id) => responses.EndSilence(id)).WithSummary("Ends a silence");
    }

    private static IEnumerable<AlertView> List(
        HttpContext context, RunStore store, Responses responses, string? instrument, string? run, string? state, string? check,
        string? severity, string? acknowledged, string? limit, string? offset)
    {
        var paging = new Paging(context, limit, offset);
        var (wanted, isSeen) = (Query.Choice<Severity>("severity", severity), Query.Flag("acknowledged", acknowledged));

        // The index knows nothing of these three, so with any of them it cannot tell how far to read.
        var reach = (check ?? severity ?? acknowledged) is null ? paging.Reach : (int?)null;
        return paging.Of(
            from listed in store.Alerts(new AlertFilter(instrument, run, Query.Choice<AlertState>("state", state), reach))
            let alert = responses.View(listed)
            where (check is null || alert.Check == check) && (wanted is null || alert.Severity == wanted)
                && (isSeen is null || isSeen == (alert.Acknowledgement is not null))
            select alert);
    }

    private static AlertView? Respond(RunStore store, Responses responses, string id, Action<AlertRecord> respond)
    {
        if (store.Alerts(new AlertFilter()).FirstOrDefault(listed => listed.Alert.Id == id) is not { } found)
        {
            return null;
        }

        respond(found.Alert);
        return responses.View(found);
    }

    private static Silence AddSilence(Responses responses, SilenceRequest request) => responses.AddSilence(
        Words("instrument", request.Instrument),
        Words("check", request.Check),
        Words("run", request.Run),
        request.Minutes is > 0 and <= LongestSilenceMinutes
            ? TimeSpan.FromMinutes(request.Minutes)
            : throw new UnusableInputException("minutes", $"give a number above 0 and up to {LongestSilenceMinutes}, which is 30 days"),
        Words("by", request.By),
        Words("comment", request.Comment));

    private static string? Words(string name, string? text) => text?.Trim() switch
    {
        null or "" => null,
        { Length: > 500 } => throw new UnusableInputException(name, "keep it within 500 characters"),
        var words => words,
    };
}

internal sealed record AcknowledgeRequest(string? By = null, string? Comment = null);

/// <summary>A misspelt condition is refused, since leaving it out would silence more than was meant.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SilenceRequest(
    double Minutes, string? Instrument = null, string? Check = null, string? Run = null, string? By = null, string? Comment = null);
