using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using Prometheus;

namespace MsiMonitor.Service.Metrics;

/// <summary>
/// The gauges, worked out afresh for each scrape. A series without a value is removed, since 0 would read as a measurement.
/// </summary>
internal sealed class StateGauges(IMetricFactory metrics, RunBoard board, Outbox outbox, ReportQueue reports, IEnumerable<IFeed> feeds)
{
    private readonly Lock _gate = new();

    public void Update()
    {
        lock (_gate)
        {
            var open = board.OpenRuns().ToArray();
            var current = board.CurrentRuns().ToArray();
            var instruments = feeds.Select(feed => feed.Instrument).OfType<string>()
                .Union(current.Select(record => record.Run.Instrument)).ToArray();
            var broker = feeds.FirstOrDefault(feed => feed.Instrument is null);

            Set("msi_build_info", "The running release.", ["version"], [([Release.Version], 1)]);
            metrics.CreateGauge("msi_store_up", "0 while results cannot be stored.").Set(board.StoreProblem is null ? 1 : 0);
            Set("msi_feed_up", "0 while the instrument's feed is out of reach.", ["instrument"],
                from instrument in instruments
                let feed = feeds.FirstOrDefault(feed => feed.Instrument == instrument) ?? broker
                where feed is not null
                select (new[] { instrument }, feed.Problem is null ? 1.0 : 0));
            if (broker is not null)
            {
                metrics.CreateGauge("msi_mqtt_up", "0 while no tile can be taken over MQTT.").Set(broker.Problem is null ? 1 : 0);
            }

            Set("msi_open_runs", "Runs that are not complete.", ["instrument", "state"],
                from instrument in instruments
                from state in new[] { RunState.Acquiring, RunState.Stalled }
                let count = open.Count(record => record.Run.Instrument == instrument && record.Run.State == state)
                select (new[] { instrument, Label(state) }, (double)count));
            Set("msi_firing_alerts", "Firing alerts of open runs.", ["instrument", "check", "severity"],
                from record in open
                from alert in record.Alerts
                where alert.ResolvedAt is null
                group alert by (record.Run.Instrument, alert.Check, alert.Severity) into alerts
                select (new[] { alerts.Key.Instrument, alerts.Key.Check, Label(alerts.Key.Severity) }, (double)alerts.Count()));
            Set("msi_last_tile_timestamp_seconds", "When the current run's files last changed.", ["instrument"],
                current.Select(record => (new[] { record.Run.Instrument }, record.Run.LastTileAt.ToUnixTimeMilliseconds() / 1e3)));
            Set("msi_check_ok", "1 if the check passes in the current run, 0 if it fires.", ["instrument", "check"],
                from record in current
                from check in record.Checks
                where check.State is CheckState.Ok or CheckState.Firing
                select (new[] { record.Run.Instrument, check.Check }, check.State == CheckState.Ok ? 1.0 : 0));
            Set("msi_run_verdict", "The current run's verdict so far: 0 pass, 1 warn, 2 fail.", ["instrument"],
                current.Select(record => (new[] { record.Run.Instrument }, (double)record.Run.Verdict)));
            Set("msi_run_spectra", "Readable spectra of the current run.", ["instrument"],
                current.Select(record => (new[] { record.Run.Instrument }, (double)record.Run.Spectra)));
            Set("msi_outbox_messages", "Messages that wait for the receiver.", ["receiver"],
                outbox.Receivers.Select(receiver => (new[] { receiver.Name }, (double)receiver.Waiting)));
            Set("msi_receiver_up", "0 if the last attempt to deliver failed, 1 if it succeeded.", ["receiver"],
                from receiver in outbox.Receivers
                where receiver.Problem is not null || receiver.DeliveredAt is not null
                select (new[] { receiver.Name }, receiver.Problem is null ? 1.0 : 0));
            var jobs = reports.Where(job => job.State != JobState.Done).CountBy(job => (job.Instrument, job.State)).ToDictionary();
            Set("msi_report_jobs", "Reports that wait, are being written, or were given up.", ["instrument", "state"],
                from instrument in instruments
                from state in new[] { JobState.Queued, JobState.Running, JobState.Failed }
                select (new[] { instrument, Label(state) }, (double)jobs.GetValueOrDefault((instrument, state))));
            foreach (var measure in Measure.All)
            {
                Set(measure.Gauge, measure.Help, ["instrument"],
                    from record in current
                    where record.Measures.ContainsKey(measure.Name)
                    select (new[] { record.Run.Instrument }, record.Measures[measure.Name]));
            }
        }
    }

    /// <summary>Replaces all the series of a gauge.</summary>
    public void Set(string name, string help, string[] labels, IEnumerable<(string[] Labels, double Value)> series)
    {
        var gauge = metrics.CreateGauge(name, help, labels, new GaugeConfiguration { SuppressInitialValue = true });
        var stale = gauge.GetAllLabelValues().ToList();
        foreach (var (values, value) in series)
        {
            gauge.WithLabels(values).Set(value);
            stale.RemoveAll(old => old.SequenceEqual(values));
        }

        stale.ForEach(gauge.RemoveLabelled);
    }

    private static string Label(Enum value) => value.ToString().ToLowerInvariant();
}
