using MsiMonitor.Checks.Findings;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Simulation.Tissue;

namespace MsiMonitor.Benchmarks.Detection;

/// <summary>What the checks made of a trial. Alerts from before a fault's onset count only in the healthy twin.</summary>
internal sealed class Outcome
{
    public Outcome(Scenario scenario, FaultKind? fault, int onset, IReadOnlyList<Alert> alerts, IReadOnlyList<Site> sites)
    {
        (Scenario, Fault, Onset, Alerts) = (scenario, fault, onset, alerts);
        var since = alerts.Where(alert => fault is null || alert.RaisedAtSpectrum > onset).ToList();
        OtherChecks = [.. since.Select(alert => alert.Check).Where(check => check != fault?.Check).Distinct()];
        if (since.Find(alert => alert.Check == fault?.Check) is { } named)
        {
            var lineLengths = sites.CountBy(site => site.Line).ToDictionary();
            DelayLines = sites.Take(onset..named.RaisedAtSpectrum).Sum(site => 1.0 / lineLengths[site.Line]);
        }
    }

    public Scenario Scenario { get; }

    public FaultKind? Fault { get; }

    public int Onset { get; }

    public IReadOnlyList<Alert> Alerts { get; }

    /// <summary>The raster lines acquired from the onset until the right check fired, or null if it never did.</summary>
    public double? DelayLines { get; }

    /// <summary>The checks that fired although the fault is not theirs. In a healthy run these are the false alarms.</summary>
    public IReadOnlyList<string> OtherChecks { get; }

    public bool IsMiss => Fault is not null && DelayLines is null;
}
