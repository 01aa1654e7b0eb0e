using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports.Figures;

namespace MsiMonitor.Reports.Sections;

internal static class VerdictSection
{
    public static string InWords(RunAssessment run)
    {
        var faults = string.Join(", ", run.Alerts.Select(alert => alert.Check).Distinct());
        var judged = Judged(run);
        return run.Verdict switch
        {
            _ when SaysLittle(run) =>
                $"No fault was found, but only {judged} of the {run.Checks.Count} checks could be made, so that says little.",
            Verdict.Pass => $"No fault was found by the {judged} of {run.Checks.Count} checks that could be made.",
            Verdict.Warn => $"The data may serve, but look at these first: {faults}.",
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
            section.Warn($"{alert.Check}: {alert.Symptom} {ending} Likely causes: {alert.LikelyCauses}", alert.Severity);
        }

        foreach (var symptom in study.Input.Trends)
        {
            section.Warn($"trend: {symptom} This is about the instrument, and has no weight in the run's verdict.");
        }

        var signal = new Chart("Spectrum", "Median TIC", fromZero: true).Along(study.Survey, row => pixels[row].Tic);
        run.Alerts.Take(20).ToList().ForEach(alert => signal.Mark(alert.FirstSpectrum, alert.Check));
        var reading = run.Alerts.Count == 0
            ? "Tissue itself makes the signal rise and fall; none of it raised an alert."
            : "Each upright line marks where an alert began.";
        section.Show(signal.Draw("Signal along the acquisition", reading, FigureWidth.Full));
        section.List(
            ["Check", "Result", "Last reading"], run.Checks.Select(check => new[] { check.Check, Result(run, check), check.Detail }));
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
