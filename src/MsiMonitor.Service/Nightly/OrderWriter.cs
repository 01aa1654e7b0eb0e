using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Exploring;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Service.Trends;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Service.Nightly;

/// <summary>Fills a job's folder with what the service knows of its runs at this moment.</summary>
internal sealed class OrderWriter(
    ServiceSettings settings, RunStore store, RunLocator locator, RegionStore regions, TrendKeeper keeper, TrendBoard trends,
    DataFolder data)
{
    private const int RunsCharted = 60;

    /// <returns>The runs as they were ordered.</returns>
    /// <exception cref="UnusableInputException">A run or its regions cannot be found or read.</exception>
    public IReadOnlyList<RunSummary> Write(ReportJob job, JobFolder folder)
    {
        Directory.CreateDirectory(folder.Output);
        keeper.CatchUp(job.Runs);
        RunRecord[] records =
            [.. job.Runs.Select(id => store.Load(id) ?? throw new UnusableInputException(id, "the run is no longer stored"))];
        if (records is [{ Run: var run }])
        {
            if (regions.Load(run) is { Regions: [_, ..] } drawn)
            {
                DurableFile.Write(folder.Regions, drawn.WriteCsv);
            }

            if (MethodOf(run)?.ReferenceModel is { } model)
            {
                CopyReference(model, folder);
            }
        }

        DurableFile.WriteJson(folder.Order, new ReportOrder(job.Title, [.. records.Select(record => Describe(record, folder))]));
        return [.. records.Select(record => record.Run)];
    }

    private static void CopyReference(string model, JobFolder folder)
    {
        static void Copy(string from, string to)
        {
            using var source = InputFile.Open(from);
            DurableFile.Write(to, source.CopyTo);
        }

        try
        {
            if (File.Exists(StoredModel.CompanionOf(model)))
            {
                Copy(StoredModel.CompanionOf(model), StoredModel.CompanionOf(folder.Reference));
            }

            Copy(model, folder.Reference);
        }
        catch (UnusableInputException)
        {
            // That costs the report one section, which says so.
        }
    }

    private static Alert AsStall(AlertRecord alert) => new()
    {
        Check = alert.Check,
        Severity = alert.Severity,
        Symptom = alert.Symptom,
        LikelyCauses = alert.LikelyCauses,
        Action = alert.Action,
        FirstSpectrum = (int)alert.FirstSpectrum,
        RaisedAtSpectrum = (int)alert.FirstSpectrum,
        ResolvedAtSpectrum = (int)alert.FirstSpectrum,
    };

    private MethodSettings? MethodOf(RunSummary run) => Array.Find(settings.Methods, method => method.Name == run.Method);

    private OrderedRun Describe(RunRecord record, JobFolder folder)
    {
        var run = record.Run;
        var files = locator.Find(run) ?? throw new UnusableInputException(run.Name, "its files are gone or out of reach");
        var checks = settings.ChecksFor(settings.FindInstrument(run.Instrument), MethodOf(run), problems: []);
        return new OrderedRun(run.Name, Reachable(files, run, folder), files.Pattern.ToString(), files.Pattern.Run, checks)
        {
            Corners = regions.Load(run).CornerLegs?.Chunk(2).Select(legs => new CornerLegs(legs[0], legs[1])).ToArray(),
            HasReference = MethodOf(run)?.ReferenceModel is not null,

            // The job judges the spectra anew. These it cannot know.
            Stalls = [.. record.Alerts.Where(alert => alert is { Withdrawn: false, Check: AlertHistory.Stalled }).Select(AsStall)],
            Trends = [.. record.Alerts.Where(alert => alert is { Withdrawn: false, Metric: not null }).Select(alert => alert.Symptom)],
            History = [.. trends.All().SelectMany(series => series.Charts).Select(chart => HistoryOf(chart, run)).OfType<ChartHistory>()],
        };
    }

    /// <summary>Slurm's nodes see the instruments' folders, but not the spool.</summary>
    private string Reachable(RunData files, RunSummary run, JobFolder folder)
    {
        if (!settings.Reports.Slurm.Enabled || !Folders.Contains(data.Spool, files.Path))
        {
            return files.Path;
        }

        var copy = Directory.CreateDirectory(Path.Combine(folder.Input, run.Id)).FullName;
        foreach (var path in RunFiles.PartsOf(files.Path, files.Pattern))
        {
            File.Copy(path, Path.Combine(copy, Path.GetFileName(path)));
        }

        return copy;
    }

    private static ChartHistory? HistoryOf(MetricChart chart, RunSummary run)
    {
        if (chart.Runs.FirstOrDefault(point => point.Run.Id == run.Id) is not { } own)
        {
            return null;
        }

        var earlier = chart.Runs.TakeWhile(point => !ReferenceEquals(point, own)).Where(point => !point.IsExcluded);
        var (lower, upper) = chart.LimitsAt(own);
        PlottedRun[] shown = [.. earlier.Append(own).TakeLast(RunsCharted)];
        double[] values = [.. shown.Select(point => point.Value)];
        return new ChartHistory(chart.Metric.Label, values, own.Baseline?.ValueAt(0), lower, upper, own.Point?.IsViolation == true)
        {
            OtherMeasures = [.. Enumerable.Range(0, shown.Length).Where(i => shown[i].MeasuresVersion != own.MeasuresVersion)],
        };
    }
}
