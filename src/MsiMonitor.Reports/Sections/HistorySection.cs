using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class HistorySection
{
    public static void Write(Section section, RunStudy study)
    {
        if (study.Input.History is not [_, ..] charts)
        {
            throw new NotComputableException(study.Input.Stalls is null
                ? "an instrument's earlier runs are known only to the service, whose reports show them."
                : "this run is on none of its instrument's charts.");
        }

        section.Data = charts;
        var limited = charts.Where(chart => chart.Center is not null).ToArray();
        var moved = string.Join(", ", limited.Where(chart => IsOutside(chart) || chart.IsViolation).Select(chart => chart.Metric));
        section.Say(limited is [] ? "The charts get their limits once the instrument has enough comparable runs."
            : moved is "" ? "This run is in control on every chart that has limits."
            : $"This run is outside the limits, or part of a shift, in: {moved}.");
        section.Say("The orange diamond is this run, and the unlabelled line the centre of the guide runs.");
        if (charts.Any(chart => chart.OtherMeasures.Count > 0))
        {
            section.Say("Runs marked \"other version\" were measured by a version that found the tissue and scored its images differently. "
                + "They take no part in this run's limits, and a step between the versions says nothing of the instrument.");
        }

        section.Show(charts.Select(chart => Runs(chart)
            .Level(chart.Center)
            .Level(chart.Lower, "limit")
            .Level(chart.Upper, "limit")
            .Highlight(chart.Values.Count, chart.Values[^1])
            .Draw(chart.Metric, $"This run has {chart.Values[^1].Short()}" + chart switch
            {
                { Center: null } => "; there are no limits yet.",
                _ when IsOutside(chart) => ", which is outside the limits.",
                { IsViolation: true } => ", which is within the limits, but the latest runs together have moved too far.",
                _ => ", which is within the limits.",
            })));
    }

    private static Chart Runs(ChartHistory history)
    {
        var points = history.Values.Index()
            .ToLookup(run => history.OtherMeasures.Contains(run.Index), run => (run.Index + 1.0, (double?)run.Item));
        var chart = new Chart("Run, oldest first", history.Metric).Line(points[false], marked: true);
        return points.Contains(true) ? chart.Line(points[true], "other version", marked: true) : chart;
    }

    private static bool IsOutside(ChartHistory chart) => chart.Values[^1] < chart.Lower || chart.Values[^1] > chart.Upper;
}
