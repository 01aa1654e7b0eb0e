using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class HistorySection
{
    public static void Write(Section section, RunStudy study)
    {
        if (study.Input.History is not [_, ..] charts)
        {
            throw new NotComputableException("an instrument's earlier runs are known only to the service, whose reports show them.");
        }

        section.Data = charts;
        section.Show(charts.Select(chart => new Chart("Run, oldest first", chart.Metric)
            .Line(chart.Values.Select((value, i) => (i + 1.0, (double?)value)), marked: true)
            .Level(chart.Center, "centre")
            .Level(chart.Lower, "limit")
            .Level(chart.Upper, "limit")
            .Mark(chart.Values.Count, "this run")
            .Draw(chart.Metric, $"This run has {chart.Values[^1].Short()}" + chart switch
            {
                { Center: null } => "; there are no limits yet.",
                _ when chart.Values[^1] < chart.Lower || chart.Values[^1] > chart.Upper => ", which is outside the limits.",
                { IsViolation: true } => ", which is within the limits, but the latest runs together have moved too far.",
                _ => ", which is within the limits.",
            })));
    }
}
