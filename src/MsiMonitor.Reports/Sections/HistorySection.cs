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
        section.Show(charts.Select(chart => new Chart("Run, oldest first", chart.Metric)
            .Line(chart.Values.Select((value, i) => (i + 1.0, (double?)value)), marked: true)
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

    private static bool IsOutside(ChartHistory chart) => chart.Values[^1] < chart.Lower || chart.Values[^1] > chart.Upper;
}
