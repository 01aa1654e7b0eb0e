using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary>Prints a run's findings for people: each check, then the alerts in full, then the verdict, where the eye ends up.</summary>
internal static class AssessmentView
{
    private static readonly Style Bold = new(decoration: Decoration.Bold);

    public static void Print(IAnsiConsole console, string name, RunAssessment run)
    {
        console.Write(Checks(run));
        var details = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        void Row(string label, string text, Style? style = null) =>
            details.AddRow(new Text(label, style ?? Style.Plain), Terminal.Printable(text));

        if (Measures(run.Overall, run.Verdict) is { Length: > 0 } measures)
        {
            Row("Whole run", measures);
        }

        foreach (var note in run.Notes)
        {
            Row("Note", note);
        }

        foreach (var alert in run.Alerts)
        {
            details.AddEmptyRow();
            var ending = alert.ResolvedAtSpectrum is { } end ? $" It resolved at spectrum {end}." : "";
            Row(alert.Check, alert.Symptom + ending, StyleOf(alert.Severity));
            Row("  likely causes", alert.LikelyCauses);
            Row("  what to do", alert.Action);
        }

        var unmeasured = run.Checks.Count(check => check.State == CheckState.NotMeasurable);
        var worth = RunWorth.InWords(run.UsableShare, run.Overall.StructuredIons) is { } words ? $"{words} " : "";
        details.AddEmptyRow();
        Row(
            run.Verdict.ToString().ToUpperInvariant(),
            $"{name}: {worth}{run.Spectra:N0} spectra in {run.Lines:N0} lines, "
                + $"{run.Alerts.Count} {(run.Alerts.Count == 1 ? "alert" : "alerts")}."
                + (unmeasured == 0 ? "" : $" {unmeasured} of the {run.Checks.Count} checks could not be measured."),
            run.Verdict == Verdict.Pass ? Bold.Foreground(Color.Green) : StyleOf(run.Alerts.Max(alert => alert.Severity)));
        console.Write(details);
    }

    private static Table Checks(RunAssessment run)
    {
        var table = new Table().Border(TableBorder.Simple).AddColumn("Check", column => column.NoWrap())
            .AddColumn("Result", column => column.NoWrap()).AddColumn("Worst reading, and where");
        foreach (var check in run.Checks)
        {
            var result = (check.State, run.Alerts.LastOrDefault(alert => alert.Check == check.Check)) switch
            {
                (CheckState.Firing, { } alert) => new Text(alert.Severity.ToString().ToUpperInvariant(), StyleOf(alert.Severity)),
                (_, { } alert) => new Text("resolved", StyleOf(alert.Severity)),
                (CheckState.Ok, _) => new Text("ok", new Style(Color.Green)),
                (CheckState.NotMeasurable, _) => new Text("not measurable", new Style(Color.Grey)),
                (var state, _) => new Text(state.ToString().ToLowerInvariant(), new Style(Color.Grey)),
            };
            table.AddRow(new Text(check.Check), result, Terminal.Printable(check.Detail));
        }

        return table;
    }

    private static string Measures(RunMeasures measures, Verdict verdict)
    {
        (string Label, double? Value, string Format)[] all =
        [
            ("median TIC", measures.MedianTic, measures.MedianTic >= 100 ? "N0" : "G3"),
            ("peaks a pixel", measures.PeaksPerPixel, "N0"),
            ("empty", measures.EmptyShare, "0%"),
            ("on tissue", measures.TissueShare, "0%"),
            ("madSTD", measures.MadStd11, "0.000"),
            ("chaos", measures.SpatialChaos, "0.000"),
            ("Moran's I", measures.MoranI, "0.00"),

            // The edges that a fault leaves count as structure, so a high score would seem to clear the run.
            ("quality", verdict == Verdict.Fail ? null : measures.Quality, "0"),
            ("matrix/sample", measures.MatrixSampleRatio, "0.00"),
        ];
        var known = all.Where(each => each.Value is not null);
        return string.Join(", ", known.Select(each => $"{each.Label} {each.Value!.Value.ToString(each.Format, null)}"));
    }

    private static Style StyleOf(Severity severity) => Bold.Foreground(severity == Severity.Critical ? Color.Red : Color.Yellow);
}
