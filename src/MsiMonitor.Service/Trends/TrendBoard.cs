using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Trends;

/// <summary>The completed runs by series, the logbook, and the charts that follow from the two. Thread-safe.</summary>
internal sealed class TrendBoard(DataFolder folder, TrendSettings settings, TimeProvider time)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, (Series Series, TrendRun Point)> _runs = [];
    private readonly Dictionary<Series, SeriesCharts> _drawn = [];
    private Logbook _logbook = Logbook.Load(folder.Trends);

    /// <summary>The series that have a run.</summary>
    public IReadOnlyList<SeriesCharts> All()
    {
        lock (_gate)
        {
            return [.. _logbook.Series.Select(Draw).Where(charts => charts.Runs.Count > 0)];
        }
    }

    public SeriesCharts? Find(string seriesId) => All().FirstOrDefault(charts => charts.Series.Id == seriesId);

    /// <summary>Adds a run's point, or replaces it. True if its series already has a run that was acquired later.</summary>
    public bool Put(TrendRun point)
    {
        lock (_gate)
        {
            if (_logbook.Series.FirstOrDefault(known => known.Takes(point.Run)) is not { } series)
            {
                series = Series.Of(point.Run);
                Edit(logbook => logbook with { Series = [.. logbook.Series, series] });
            }

            Remove(point.Run.Id);
            _runs[point.Run.Id] = (series, point);
            _drawn.Remove(series);
            return _runs.Values.Any(other => other.Point.Run.StartedAt > point.Run.StartedAt && other.Series == series);
        }
    }

    public void Remove(string runId)
    {
        lock (_gate)
        {
            if (_runs.Remove(runId, out var old))
            {
                _drawn.Remove(old.Series);
            }
        }
    }

    /// <summary>The change is on disk before any chart shows it.</summary>
    public void Edit(Func<Logbook, Logbook> change)
    {
        lock (_gate)
        {
            var changed = change(_logbook);
            DurableFile.WriteJson(folder.Trends, changed);
            _logbook = changed;
            _drawn.Clear();
        }
    }

    private SeriesCharts Draw(Series series)
    {
        var now = time.GetUtcNow();
        if (!_drawn.TryGetValue(series, out var drawn) || drawn.Charts.Any(chart => chart.IsOutdated(settings, now)))
        {
            var points = _runs.Values.Where(run => run.Series == series).Select(run => run.Point);
            _drawn[series] = drawn = new(series, points, _logbook, settings, now);
        }

        return drawn;
    }
}
