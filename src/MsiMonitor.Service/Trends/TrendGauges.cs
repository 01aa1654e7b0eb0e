using MsiMonitor.Service.Metrics;

namespace MsiMonitor.Service.Trends;

/// <summary>Where the newest run of each series lies on its charts, worked out afresh for each scrape.</summary>
internal sealed class TrendGauges(TrendBoard trends, StateGauges gauges)
{
    private readonly Lock _gate = new();

    public void Update()
    {
        lock (_gate)
        {
            var all = trends.All();
            Set("msi_trend_value", "The metric in the newest run of the series.", chart => chart.Latest?.Value);
            Set("msi_trend_center", "The centre line, from the guide set.", chart => chart.Latest?.Baseline?.ValueAt(0));
            Set("msi_trend_lower_limit", "Three standard deviations below the centre.", chart => chart.LimitsAt(chart.Latest).Lower);
            Set("msi_trend_upper_limit", "Three standard deviations above the centre.", chart => chart.LimitsAt(chart.Latest).Upper);
            Set("msi_trend_violation", "1 if the newest run of the series breaks an alerting rule.",
                chart => chart.State switch { TrendState.Violation => 1, TrendState.InControl => 0, _ => null });
            Set("msi_trend_measures_version", "The version of the measures behind the value. Compare only values of one version.",
                chart => chart.Latest?.MeasuresVersion);

            void Set(string name, string help, Func<MetricChart, double?> read) => gauges.Set(
                name, help, ["instrument", "method", "metric"],
                from series in all
                from chart in series.Charts
                let value = read(chart)
                where value is not null
                select (new[] { series.Series.Instrument, series.Series.Describe(), chart.Metric.Name }, value.Value));
        }
    }
}
