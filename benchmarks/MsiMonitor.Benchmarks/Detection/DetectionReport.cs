using MathNet.Numerics.Statistics;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Faults;

namespace MsiMonitor.Benchmarks.Detection;

/// <summary>Writes outcomes as Markdown.</summary>
internal sealed class DetectionReport(IReadOnlyList<Outcome> outcomes, TextWriter output)
{
    private static readonly Func<Scenario, string>[] Traits =
    [
        scenario => $"Outline: {scenario.Outline}",
        scenario => $"Tissue: {scenario.Tissue}",
        scenario => $"Background: {scenario.Background}",
        scenario => $"Ions: {scenario.Ions switch { null => "whole spectra", < 10 => "2 to 9", _ => "10 to 59" }}",
        scenario => $"Matrix: {(scenario.HasKnownMatrix ? "known" : "unknown")}",
        scenario => $"Straight ends: {scenario.StraightEnds}",
        scenario => $"Tear: {scenario.Tear}",
        scenario => $"Instrument: {scenario.Instrument}",
        scenario => $"Lines: {(scenario.Raster.IsVertical ? "vertical" : "horizontal")}",
        scenario => $"Raster: {(scenario.Raster.Meanders ? "meander" : "flyback")}",
        scenario => $"Pixel noise: {(scenario.PixelNoise < 0.35 ? "below 0.35" : "0.35 or more")}",
    ];

    private readonly List<Outcome> _healthy = [.. outcomes.Where(outcome => outcome.Fault is null)];

    public void WriteTables()
    {
        WriteTable(
            ["Fault", "Check", "Runs", "Named", "Median delay (lines)", "90th percentile (lines)", "Another check too"],
            from kind in FaultKind.All
            let runs = outcomes.Where(outcome => outcome.Fault == kind).ToList()
            where runs.Count > 0
            select new[]
            {
                kind.Name, kind.Check, $"{runs.Count}", Share(runs, run => !run.IsMiss), Delay(runs, 0.5), Delay(runs, 0.9),
                Share(runs, run => run.OtherChecks.Count > 0),
            });
        if (_healthy.Count == 0)
        {
            return;
        }

        var checks = FaultKind.All.Where(kind => kind != FaultKind.Stalled).Select(kind => kind.Check);
        WriteTable(
            ["Check", "Healthy runs", "With a false alarm", "Share"],
            checks.Union(_healthy.SelectMany(run => run.OtherChecks))
                .Select(check => FalseAlarms(check, _healthy, run => run.OtherChecks.Contains(check)))
                .Append(FalseAlarms("any", _healthy, HasFalseAlarm)));
        WriteTable(
            ["Kind of scenario", "Healthy runs", "With a false alarm", "Share"],
            Traits.SelectMany(trait => _healthy.GroupBy(run => trait(run.Scenario)).OrderBy(kind => kind.Key, StringComparer.Ordinal))
                .Select(kind => FalseAlarms(kind.Key, [.. kind], HasFalseAlarm)));
    }

    /// <summary>Every false alarm, miss and run in which another check fired too, with all of its alerts.</summary>
    public void WriteCases()
    {
        foreach (var run in outcomes.Where(run => run.IsMiss || run.OtherChecks.Count > 0))
        {
            var what = run.Fault is null ? "False alarm" : $"{(run.IsMiss ? "Missed" : "Not alone")} {run.Fault} from spectrum {run.Onset}";
            output.WriteLine($"- {what}, {run.Scenario}");
            foreach (var alert in run.Alerts)
            {
                output.WriteLine($"  - {alert.Check} at spectrum {alert.RaisedAtSpectrum}: {alert.Symptom}");
            }
        }
    }

    private static bool HasFalseAlarm(Outcome healthy) => healthy.OtherChecks.Count > 0;

    private static string[] FalseAlarms(string label, List<Outcome> runs, Func<Outcome, bool> isFalse) =>
        [label, $"{runs.Count}", $"{runs.Count(isFalse)}", Share(runs, isFalse)];

    private static string Share(List<Outcome> runs, Func<Outcome, bool> holds) => $"{100.0 * runs.Count(holds) / runs.Count:0.#}%";

    private static string Delay(List<Outcome> runs, double quantile) =>
        runs.Select(run => run.DelayLines).OfType<double>().ToList() is [_, ..] delays ? $"{delays.Quantile(quantile):0.0}" : "-";

    private void WriteTable(string[] header, IEnumerable<string[]> rows)
    {
        if (rows.ToList() is [_, ..] body)
        {
            string[][] lines = [header, [.. header.Select(_ => "---")], .. body];
            output.WriteLine(string.Concat(lines.Select(cells => $"| {string.Join(" | ", cells)} |{Environment.NewLine}")));
        }
    }
}
