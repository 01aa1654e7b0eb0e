using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Store;
using Prometheus;

namespace MsiMonitor.Service.Metrics;

/// <summary>Counters that follow the record: they start from what is stored, so a restart neither loses nor repeats anything.</summary>
internal sealed class RunCounters
{
    private readonly Counter _runs;
    private readonly Counter _spectra;
    private readonly Counter _unreadable;
    private readonly Counter _alerts;

    public RunCounters(IMetricFactory metrics, RunStore store, ServiceSettings settings)
    {
        _runs = metrics.CreateCounter("msi_runs_total", "Runs seen.", ["instrument"]);
        _spectra = metrics.CreateCounter("msi_spectra_total", "Readable spectra checked.", ["instrument"]);
        _unreadable = metrics.CreateCounter("msi_unreadable_spectra_total", "Damaged spectra skipped.", ["instrument"]);
        _alerts = metrics.CreateCounter("msi_alerts_total", "Alerts raised.", ["instrument", "check"]);

        foreach (var instrument in settings.Instruments)
        {
            Array.ForEach([_runs, _spectra, _unreadable], counter => counter.WithLabels(instrument.Name).Publish());
        }

        foreach (var run in store.Runs(new RunFilter()))
        {
            Count(before: null, run);
        }

        foreach (var listed in store.Alerts(new AlertFilter()))
        {
            _alerts.WithLabels(listed.Instrument, listed.Alert.Check).Inc();
        }
    }

    public void Count(RunRecord? before, RunRecord record)
    {
        Count(before?.Run, record.Run);

        // A series that first appears at 1 shows no increase, so each check's starts at 0.
        foreach (var check in record.Checks)
        {
            _alerts.WithLabels(record.Run.Instrument, check.Check).Publish();
        }

        foreach (var alert in record.Alerts.ExceptBy(before?.Alerts.Select(alert => alert.Id) ?? [], alert => alert.Id))
        {
            _alerts.WithLabels(record.Run.Instrument, alert.Check).Inc();
        }
    }

    private void Count(RunSummary? before, RunSummary run)
    {
        _runs.WithLabels(run.Instrument).Inc(before is null ? 1 : 0);
        _spectra.WithLabels(run.Instrument).Inc(run.CountedSpectra - (before?.CountedSpectra ?? 0));
        _unreadable.WithLabels(run.Instrument).Inc(run.CountedUnreadableSpectra - (before?.CountedUnreadableSpectra ?? 0));
    }
}
