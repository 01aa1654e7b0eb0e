using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Events;

/// <summary>An alert as the outside sees it, over HTTP and MQTT alike.</summary>
internal sealed class AlertView(ListedAlert listed, DataOrigin origin)
{
    private readonly AlertRecord _alert = listed.Alert;

    public string Id => _alert.Id;

    public string Run => listed.Run;

    public string RunName => listed.RunName;

    public string Instrument => listed.Instrument;

    public string Check => _alert.Check;

    public string? Metric => _alert.Metric;

    public Severity Severity => _alert.Severity;

    public AlertState State => _alert.ResolvedAt is null ? AlertState.Firing : AlertState.Resolved;

    public bool Withdrawn => _alert.Withdrawn;

    public string Message => $"{Symptom} Likely causes: {LikelyCauses} What to do: {Action}";

    public string Symptom => _alert.Symptom;

    public string LikelyCauses => _alert.LikelyCauses;

    public string Action => _alert.Action;

    /// <summary>What to do now. It differs from the action where that was stored in words for a run under way.</summary>
    public string Advice => listed.RunIsComplete ? _alert.Afterwards().Action : Action;

    public long? FirstSpectrum => Metric is null ? _alert.FirstSpectrum : null;

    public PixelView? FirstPixel => _alert is { FirstX: { } x, FirstY: { } y } ? new PixelView(x, y) : null;

    public DateTime RaisedAt => _alert.RaisedAt.UtcDateTime;

    public DateTime? ResolvedAt => _alert.ResolvedAt?.UtcDateTime;

    public Acknowledgement? Acknowledgement { get; init; }

    /// <summary>Of those that cover it, the last to end.</summary>
    public Silence? Silence { get; init; }

    public bool Simulated => origin.IsSimulated;
}

internal sealed record PixelView(int X, int Y);
