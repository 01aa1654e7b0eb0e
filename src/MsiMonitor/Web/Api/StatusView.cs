using MsiMonitor.Service.Alerts;

namespace MsiMonitor.Web.Api;

/// <param name="Time">The service's clock, so that a page on a phone whose own is wrong still says how long ago things happened.</param>
internal sealed record StatusView(
    string Version,
    bool Simulated,
    bool NeedsToken,
    DateTime Time,
    string? StoreProblem,
    IReadOnlyList<FeedView> Feeds,
    IReadOnlyList<ReceiverStatus> Receivers);

internal sealed record FeedView(string? Instrument, string Source, string? Problem);
