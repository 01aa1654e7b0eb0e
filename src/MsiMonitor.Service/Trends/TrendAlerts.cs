using System.Globalization;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Trends;

/// <summary>
/// Keeps one alert firing for each metric of a series whose newest run is in violation. It compares the charts with the stored alerts
/// and remembers nothing, so neither a restart nor a second reading of a run repeats one.
/// </summary>
internal sealed class TrendAlerts(RunStore store, RunBoard board, TrendSettings settings, TimeProvider time)
{
    public const string Check = "trend";

    public void Reconcile(SeriesCharts series)
    {
        var now = time.GetUtcNow();
        var members = series.Runs.Select(point => point.Run.Id).ToHashSet();
        var firing = store.Alerts(new AlertFilter(series.Series.Instrument, State: AlertState.Firing))
            .Where(listed => listed.Alert.Metric is not null && members.Contains(listed.Run)).ToArray();
        var violated = series.Charts.Where(chart => chart.State == TrendState.Violation).ToArray();

        foreach (var listed in firing.Where(listed => violated.All(chart => chart.Metric.Name != listed.Alert.Metric)))
        {
            var ending = EndingOf(series.Charts.FirstOrDefault(chart => chart.Metric.Name == listed.Alert.Metric));
            board.PublishTrendAlert(listed.Run, listed.Alert with { ResolvedAt = now, Symptom = $"{listed.Alert.Symptom} {ending}" });
        }

        foreach (var chart in violated.Where(chart => firing.All(listed => listed.Alert.Metric != chart.Metric.Name)))
        {
            if (chart.Latest is { } latest && settings.AlertDays > 0 && (now - latest.Run.StartedAt).TotalDays < settings.AlertDays)
            {
                board.PublishTrendAlert(latest.Run.Id, Raise(series.Series, chart, latest, now));
            }
        }
    }

    private AlertRecord Raise(Series series, MetricChart chart, PlottedRun latest, DateTimeOffset now)
    {
        var (metric, point, began) = (chart.Metric, latest.Point!, chart.ChangePoint()!);
        var rules = point.Signals.Where(rule => settings.Charts.AlertRules.Contains(rule.Name)).Select(rule => rule.Meaning);
        return new AlertRecord
        {
            Id = $"{latest.Run.Id}-{Check}-{metric.Name}",
            Key = $"{Check}-{metric.Name}",
            Check = Check,
            Metric = metric.Name,
            Severity = Severity.Warning,
            Symptom = string.Create(
                CultureInfo.InvariantCulture,
                $"{metric.Label} is {Figure(latest.Value)}, {Math.Abs(point.Score):0.0} SD {(point.Score < 0 ? "below" : "above")} "
                + $"the usual {Figure(latest.Baseline!.ValueAt(0))} of runs like this ({series.Describe()}). The charts show "
                + $"{string.Join(" and ", rules)}; the change most likely began with {began.Name} on {began.StartedAt:yyyy-MM-dd}."),
            LikelyCauses = metric.Causes,
            Action = metric.Action,
            FirstSpectrum = 0,
            FirstTile = 0,
            RaisedAt = now,
        };
    }

    /// <summary>Only one way of ending means that the instrument is well again, so the alert says which it was.</summary>
    private static string EndingOf(MetricChart? chart) => chart switch
    {
        { State: TrendState.InControl } => $"The chart is back in control with {chart.Latest!.Run.Name}.",
        { State: TrendState.Dormant } => string.Create(
            CultureInfo.InvariantCulture,
            $"The alert has lapsed, since no run has followed that of {chart.Latest!.Run.StartedAt:yyyy-MM-dd}."),
        { Latest: { } latest } when chart.Runs.LastOrDefault(run => run.Baseline is not null)?.MeasuresVersion < latest.MeasuresVersion =>
            "The alert has ended, since an upgrade changed how this is measured and the chart awaits new limits. The cause may remain.",
        _ => "The alert has ended, since the chart now awaits new limits.",
    };

    private static string Figure(double value) => value.ToString(Math.Abs(value) >= 100 ? "N0" : "G3", CultureInfo.InvariantCulture);
}
