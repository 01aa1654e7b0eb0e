using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Trends;

/// <summary>A completed run's point in its series. Every name in <paramref name="Values"/> gets charts of its own.</summary>
internal sealed record TrendRun(RunSummary Run, IReadOnlyDictionary<string, double> Values, int MeasuresVersion)
{
    private const int LeastTilesForRate = 10;
    private const double LeastSecondsForRate = 10;

    public static TrendRun Of(RunRecord record)
    {
        var values = record.Overall.Where(measure => TrendMetric.Known.Any(metric => metric.Name == measure.Key)).ToDictionary();
        foreach (var (name, reading) in record.Telemetry ?? new Dictionary<string, double>())
        {
            values[name] = reading;
        }

        if (record.ReferenceChi2PerDf is { } misfit)
        {
            values[TrendMetric.ReferenceMisfit] = misfit;
        }

        // The tiles' times stand in for a logged rate, unless they all came at once, as when copied, or the run paused.
        var (run, seconds) = (record.Run, (record.Run.LastTileAt - record.Run.StartedAt).TotalSeconds);
        if (run.Tiles >= LeastTilesForRate && seconds >= LeastSecondsForRate
            && record.Alerts.All(alert => alert.Check != AlertHistory.Stalled))
        {
            values.TryAdd(TrendMetric.PixelRate, run.Spectra / seconds);
        }

        return new(run, values, record.MeasuresVersion);
    }
}
