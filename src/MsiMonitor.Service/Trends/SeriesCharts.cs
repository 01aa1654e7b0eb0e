namespace MsiMonitor.Service.Trends;

/// <summary>Everything about one series at one moment. Immutable.</summary>
internal sealed class SeriesCharts
{
    public SeriesCharts(Series series, IEnumerable<TrendRun> runs, Logbook logbook, TrendSettings settings, DateTimeOffset now)
    {
        var exclusions = logbook.Exclusions.ToLookup(exclusion => exclusion.Run);
        Series = series;
        Runs = [.. runs.OrderBy(run => run.Run.StartedAt).ThenBy(run => run.Run.Id, StringComparer.Ordinal)];
        GuideSets = [.. logbook.GuideSets.Where(set => set.Series == series.Id).OrderBy(set => set.From)];
        Exclusions = [.. Runs.SelectMany(run => exclusions[run.Run.Id])];
        Notes = [.. logbook.Notes.Where(note => note.Instrument == series.Instrument).OrderBy(note => note.At)];
        Charts = [.. TrendMetric.InOrder(Runs.SelectMany(run => run.Values.Keys).ToHashSet())
            .Select(metric => MetricChart.Of(metric, this, settings, now))];
    }

    /// <summary>Differs whenever anything else might.</summary>
    public Guid Revision { get; } = Guid.NewGuid();

    public Series Series { get; }

    /// <summary>By acquisition time, oldest first.</summary>
    public IReadOnlyList<TrendRun> Runs { get; }

    public IReadOnlyList<GuideSet> GuideSets { get; }

    public IReadOnlyList<Exclusion> Exclusions { get; }

    public IReadOnlyList<MaintenanceNote> Notes { get; }

    public IReadOnlyList<MetricChart> Charts { get; }
}
