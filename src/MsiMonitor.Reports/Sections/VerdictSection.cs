using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class VerdictSection
{
    public static string InWords(RunAssessment run)
    {
        var faults = string.Join(", ", run.Alerts.Select(alert => alert.Check).Distinct());
        var judged = Judged(run);
        var worth = RunWorth.InWords(run.UsableShare, run.Overall.StructuredIons) is { } words && !SaysLittle(run) ? $"{words} " : "";
        return worth + run.Verdict switch
        {
            _ when SaysLittle(run) =>
                $"No fault was found, but only {judged} of the {run.Checks.Count} checks could be made, so that says little.",
            Verdict.Pass => $"No fault was found by the {judged} of {run.Checks.Count} checks that could be made.",
            Verdict.Warn => $"Before using the data, look at these warnings: {faults}.",
            _ => $"Part of the section was acquired with a serious fault: {faults}.",
        };
    }

    public static bool SaysLittle(RunAssessment run) => run.Verdict == Verdict.Pass && 2 * Judged(run) < run.Checks.Count;

    public static void Write(Section section, RunStudy study)
    {
        var (run, pixels) = (study.Survey.Assessment, study.Survey.Pixels);
        section.Data = run;
        foreach (var alert in run.Alerts)
        {
            var ending = alert.ResolvedAtSpectrum is { } end ? $"It resolved at spectrum {end}." : "It lasted to the end.";
            var advice = $"Likely causes: {alert.LikelyCauses} What to do: {alert.Action}";
            section.Warn($"{alert.Check}: {alert.Symptom} {ending} {advice}", alert.Severity);
        }

        foreach (var symptom in study.Input.Trends)
        {
            section.Warn($"trend: {symptom} This is about the instrument, and has no weight in the run's verdict.");
        }

        Chart WithOnsets(Chart chart) => run.Alerts.Take(20).Aggregate(chart, (_, alert) => chart.Mark(alert.FirstSpectrum, alert.Check));
        var onsets = run.Alerts.Count == 0 ? "" : " Each upright line marks where an alert began.";
        section.Show(
            WithOnsets(Gain(run)).Draw(
                "Gain of each line",
                "The instrument's sensitivity apart from anatomy; 1 is typical before any loss. "
                    + $"The band spans two standard errors.{onsets}",
                FigureWidth.TwoThirds),
            study.Maps.DrawLabels(
                "Usable and spoiled tissue", "Spoiled pixels were acquired during a fault. pixels.csv labels each.", study.Survey.Labels),
            WithOnsets(new Chart("Spectrum", "Median TIC", fromZero: true).Along(study.Survey, row => pixels[row].Tic))
                .Draw("Signal along the acquisition", $"Tissue itself makes the signal rise and fall.{onsets}", FigureWidth.Full));
        section.List(
            ["Check", "Result", "Worst reading, and where"],
            run.Checks.Select(check => new[] { check.Check, Result(run, check), check.Detail }));
    }

    private static Chart Gain(RunAssessment run)
    {
        // A line across a sudden step has a vast error, which must not decide the scale.
        var ceiling = 1.25 * (run.Curves.Max(point => point.Gain) ?? 1);
        double Bound(LinePoint point, int errors) =>
            point is { Gain: { } gain, GainError: { } error } ? Math.Min(ceiling, gain * Math.Exp(errors * error)) : double.NaN;
        return new Chart("Spectrum", "Gain", fromZero: true)
            .Line(run.Curves.Select(point => ((double)point.Spectrum, point.Gain)))
            .Band(run.Curves.Select(point => ((double)point.Spectrum, Bound(point, -2), Bound(point, 2))))
            .Level(1);
    }

    private static int Judged(RunAssessment run) =>
        run.Checks.Count(check => check.State is not (CheckState.NotMeasurable or CheckState.Disabled));

    private static string Result(RunAssessment run, CheckStatus check) => check.State switch
    {
        CheckState.Firing => "alert",
        _ when run.Alerts.Any(alert => alert.Check == check.Check) => "alert, resolved",
        CheckState.NotMeasurable => "not measurable",
        var state => state.ToString().ToLowerInvariant(),
    };
}
