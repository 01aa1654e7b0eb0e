using MsiMonitor.Analysis.ControlCharts;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Trends;

/// <summary>A series is in the last of these that any of its charts is in.</summary>
internal enum TrendState
{
    NoLimitsYet,

    /// <summary>Its newest run is too old to say anything of the instrument today.</summary>
    Dormant,
    InControl,
    Violation,
}

/// <summary>Where one run lies on one metric's charts.</summary>
internal sealed record PlottedRun(RunSummary Run, double Value, bool IsExcluded)
{
    /// <summary>Null if the metric means the same in every version.</summary>
    public int? MeasuresVersion { get; init; }

    public bool IsGuide { get; init; }

    /// <summary>Null while its guide set is incomplete.</summary>
    public Baseline? Baseline { get; init; }

    /// <summary>Null unless it was judged: it follows a complete guide set, and is not excluded.</summary>
    public ChartPoint? Point { get; init; }
}

/// <summary>One metric of one series, oldest run first.</summary>
internal sealed record MetricChart(TrendMetric Metric, IReadOnlyList<PlottedRun> Runs)
{
    /// <summary>The newest run that counts.</summary>
    public PlottedRun? Latest => Runs.LastOrDefault(run => !run.IsExcluded);

    public TrendState State => Latest switch
    {
        null or { Baseline: null } => TrendState.NoLimitsYet,
        _ when IsDormant => TrendState.Dormant,
        { Point.IsViolation: true } => TrendState.Violation,
        _ => TrendState.InControl,
    };

    private bool IsDormant { get; init; }

    /// <summary>Whether time alone has changed its state since it was drawn.</summary>
    public bool IsOutdated(TrendSettings settings, DateTimeOffset now) =>
        Latest is { } latest && IsDormant != settings.IsDormant(latest.Run.StartedAt, now);

    /// <summary>The run with which the present violation most likely began, looking no further back than the violation before.</summary>
    public RunSummary? ChangePoint()
    {
        if (Latest is not { Point.IsViolation: true, Baseline: var baseline })
        {
            return null;
        }

        var judged = Runs.Where(run => run.Point is not null && ReferenceEquals(run.Baseline, baseline)).ToList();
        var lastQuiet = judged.FindLastIndex(run => !run.Point!.IsViolation);
        var since = judged[(judged.FindLastIndex(Math.Max(lastQuiet, 0), lastQuiet + 1, run => run.Point!.IsViolation) + 1)..];
        return since[ControlChart.ChangePoint([.. since.Select(run => run.Point!.Score)])].Run;
    }

    /// <summary>The Levey-Jennings limits. Null on a side that is not bad, and while there are none.</summary>
    public (double? Lower, double? Upper) LimitsAt(PlottedRun? run) => (
        Metric.Sides == Sides.Upper ? null : run?.Baseline?.ValueAt(-ControlChart.LimitSd),
        Metric.Sides == Sides.Lower ? null : run?.Baseline?.ValueAt(ControlChart.LimitSd));

    /// <param name="series">All but its charts must be there.</param>
    public static MetricChart Of(TrendMetric metric, SeriesCharts series, TrendSettings settings, DateTimeOffset now)
    {
        var exclusions = series.Exclusions.ToLookup(exclusion => exclusion.Run);
        var periods =
            from run in series.Runs
            where run.Values.ContainsKey(metric.Name)
            let isExcluded = exclusions[run.Run.Id].Any(exclusion => (exclusion.Metric ?? metric.Name) == metric.Name)
            let version = metric.IsOfTissue ? run.MeasuresVersion : (int?)null
            group new PlottedRun(run.Run, run.Values[metric.Name], isExcluded) { MeasuresVersion = version }
            by (Set: series.GuideSets.LastOrDefault(set => set.From <= run.Run.StartedAt), version);

        // Versions interleave where an old run has been read again.
        var plotted = periods.SelectMany(period => Plot(metric, [.. period], period.Key.Set, series, settings))
            .OrderBy(run => run.Run.StartedAt).ThenBy(run => run.Run.Id, StringComparer.Ordinal);
        MetricChart chart = new(metric, [.. plotted]);
        return chart with { IsDormant = chart.Latest is { } latest && settings.IsDormant(latest.Run.StartedAt, now) };
    }

    /// <param name="runs">All of one version of the measures.</param>
    private static PlottedRun[] Plot(TrendMetric metric, PlottedRun[] runs, GuideSet? set, SeriesCharts series, TrendSettings settings)
    {
        var counted = Enumerable.Range(0, runs.Length).Where(index => !runs[index].IsExcluded).ToArray();
        var fit = counted.Where(index => runs[index].Run.Verdict != Verdict.Fail && (runs[index].Value > 0 || !metric.IsLogarithmic));

        // A guide set that earlier measures have used up would leave these without limits for good.
        var isUsedUp = fit.Count(index => runs[index].Run.StartedAt <= set?.To) < TrendSettings.LeastGuideRuns && series.Runs.Any(other =>
            other.MeasuresVersion < runs[0].MeasuresVersion && other.Run.StartedAt >= set?.From && other.Run.StartedAt <= set.To);
        var guideEnd = isUsedUp ? null : set?.To;
        int[] guide = [.. guideEnd is null ? fit.Take(settings.GuideRuns) : fit.Where(index => runs[index].Run.StartedAt <= guideEnd)];
        Array.ForEach(guide, index => runs[index] = runs[index] with { IsGuide = true });
        if (guide.Length < (guideEnd is null ? settings.GuideRuns : TrendSettings.LeastGuideRuns))
        {
            return runs;
        }

        var baseline = metric.BaselineOf([.. guide.Select(index => runs[index].Value)]);
        int[] judged = [.. counted.Where(index => index > guide[^1])];
        var points = ControlChart.Plot(
            [.. judged.Select(index => baseline.Score(runs[index].Value))], metric.Sides, settings.Charts, FollowsMaintenance);
        var isQuiet = settings.QuietMetrics.Contains(metric.Name);
        foreach (var (index, point) in judged.Zip(points))
        {
            runs[index] = runs[index] with { Point = isQuiet ? point with { IsViolation = false } : point };
        }

        return [.. runs.Select(run => run with { Baseline = baseline })];

        bool FollowsMaintenance(int place) =>
            series.Notes.Any(note => note.At > runs[judged[place - 1]].Run.StartedAt && note.At <= runs[judged[place]].Run.StartedAt);
    }
}
