using System.ComponentModel.DataAnnotations;
using MsiMonitor.Analysis.ControlCharts;

namespace MsiMonitor.Service.Trends;

internal sealed class TrendSettings
{
    /// <summary>Fewer values say too little about their scatter.</summary>
    public const int LeastGuideRuns = 5;

    /// <summary>How many runs that did not fail make a guide set that has no end date.</summary>
    [Range(LeastGuideRuns, 1_000)]
    public int GuideRuns { get; set; } = 12;

    /// <summary>A run that was acquired longer ago raises no alert. 0 switches trend alerts off.</summary>
    [Range(0.0, 36_500)]
    public double AlertDays { get; set; } = 7;

    /// <summary>A chart without a run for so long, or for <see cref="AlertDays"/> if that is longer, is dormant: its alert ends.</summary>
    [Range(1.0, 36_500)]
    public double DormantDays { get; set; } = 30;

    /// <summary>Metrics that are charted but raise no alert. A fall in the usable share has had its own, from a check.</summary>
    public string[] QuietMetrics { get; set; } = [TrendMetric.PixelRate, TrendMetric.UsableShare, TrendMetric.StructuredIons];

    public ChartOptions Charts { get; set; } = new();

    public bool IsDormant(DateTimeOffset newestRun, DateTimeOffset now) => (now - newestRun).TotalDays >= Math.Max(DormantDays, AlertDays);
}
