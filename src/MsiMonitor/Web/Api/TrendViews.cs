using MsiMonitor.Analysis.ControlCharts;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;

namespace MsiMonitor.Web.Api;

internal class SeriesView(SeriesCharts series)
{
    public string Id => series.Series.Id;

    public string Instrument => series.Series.Instrument;

    public string Method => series.Series.Describe();

    public TrendState State => series.Charts.Select(chart => chart.State).DefaultIfEmpty().Max();

    public IEnumerable<MetricName> Violated =>
        from chart in series.Charts where chart.State == TrendState.Violation select new MetricName(chart.Metric.Name, chart.Metric.Label);

    public int Runs => series.Runs.Count;

    public DateTime LastRunAt => series.Runs[^1].Run.StartedAt.UtcDateTime;

    public Guid Revision => series.Revision;
}

/// <param name="limit">How many of the newest runs each chart shows. They are judged with all the others.</param>
internal sealed class SeriesDetailView(SeriesCharts series, TrendSettings settings, int limit) : SeriesView(series)
{
    private readonly SeriesCharts _series = series;

    public int GuideRuns => settings.GuideRuns;

    public double CusumLimit => settings.Charts.CusumH;

    public double MovingRangeLimit { get; } = ControlChart.MovingRangeLimit;

    public IEnumerable<RuleView> Rules =>
        Rule.All.Select(rule => new RuleView(rule.Name, rule.Meaning, settings.Charts.AlertRules.Contains(rule.Name)));

    public IEnumerable<GuideSet> GuideSets => _series.GuideSets;

    public IEnumerable<MaintenanceNote> Notes => _series.Notes;

    public IEnumerable<ExclusionView> Exclusions => _series.Exclusions.Select(one =>
        new ExclusionView(one.Id, one.Run, _series.Runs.First(point => point.Run.Id == one.Run).Run.Name, one.Metric, one.Reason));

    public IEnumerable<MetricChartView> Metrics => _series.Charts.Select(chart => new MetricChartView(chart, limit));
}

internal sealed record MetricName(string Name, string Label);

internal sealed record RuleView(string Name, string Meaning, bool Alerts);

internal sealed record ExclusionView(string Id, string Run, string RunName, string? Metric, string Reason);

internal sealed class MetricChartView(MetricChart chart, int limit)
{
    public string Name => chart.Metric.Name;

    public string Label => chart.Metric.Label;

    public Sides Sides => chart.Metric.Sides;

    public TrendState State => chart.State;

    public string? Note => chart.Runs.Any(run => run.MeasuresVersion < RunRecord.CurrentMeasuresVersion)
        ? "An upgrade changed how the tissue is found and its images are scored. Runs with the earlier measures are judged only among "
            + "themselves, and later runs get limits of their own. A step between the two says nothing of the instrument."
        : null;

    public string? ChangePoint => chart.ChangePoint()?.Id;

    public IEnumerable<PlottedRunView> Points => chart.Runs.TakeLast(limit).Select(run => new PlottedRunView(chart, run));
}

internal sealed class PlottedRunView(MetricChart chart, PlottedRun plotted)
{
    public string Run => plotted.Run.Id;

    public string RunName => plotted.Run.Name;

    public DateTime At => plotted.Run.StartedAt.UtcDateTime;

    public Verdict Verdict => plotted.Run.Verdict;

    public double Value => plotted.Value;

    public int? MeasuresVersion => plotted.MeasuresVersion;

    public bool EarlierMeasures => MeasuresVersion < RunRecord.CurrentMeasuresVersion;

    public bool Guide => plotted.IsGuide;

    public bool Excluded => plotted.IsExcluded;

    public double? Center => plotted.Baseline?.ValueAt(0);

    public double? LowerLimit => chart.LimitsAt(plotted).Lower;

    public double? UpperLimit => chart.LimitsAt(plotted).Upper;

    public double? Score => plotted.Baseline?.Score(Value);

    public double? MovingRange => plotted.Point?.MovingRange;

    public double? CusumUpper => plotted.Point?.CusumUpper;

    public double? CusumLower => plotted.Point?.CusumLower;

    public double? CusumVariability => plotted.Point?.CusumVariability;

    public double? Ewma => plotted.Point?.Ewma;

    public double? EwmaLimit => plotted.Point?.EwmaLimit;

    public IEnumerable<string> Signals => plotted.Point?.Signals.Select(rule => rule.Name) ?? [];

    public bool Violation => plotted.Point?.IsViolation ?? false;
}
