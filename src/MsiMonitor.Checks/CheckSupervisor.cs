using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Checks;

/// <summary>
/// Turns the checks' readings into alerts. An alert needs the symptom to hold, fires once, and resolves when the symptom has stayed
/// away. While a root cause fires, and until its lines have left the other checks' windows, its consequences raise nothing.
/// </summary>
internal sealed class CheckSupervisor(IEnumerable<Check> checks, RunState run, CheckOptions options)
{
    private readonly Dictionary<string, Standing> _standings =
        checks.ToDictionary(check => check.Definition.Name, check => new Standing(check));

    private readonly List<Alert> _alerts = [];

    public IReadOnlyList<Alert> Alerts => _alerts;

    public IEnumerable<CheckStatus> Statuses => _standings.Values.Select(StatusOf);

    private int LineNumber => run.Lines.Count == 0 ? 0 : run.Lines.Current.Number;

    public void Report(Check check, Reading? reading)
    {
        if (reading is null || !check.IsEnabled)
        {
            return;
        }

        var standing = _standings[check.Definition.Name];
        standing.Take(reading);
        if (check.IsFiring && reading.Judgement == Judgement.Clear && standing.Streak >= check.ResolveAfter)
        {
            _alerts[standing.AlertIndex] = _alerts[standing.AlertIndex] with { ResolvedAtSpectrum = run.Arrived };
            (check.IsFiring, standing.ResolvedAtLine) = (false, LineNumber);
        }
        else if (!check.IsFiring && reading.Judgement == Judgement.Faulty && standing.Streak >= StreakToRaise(check) && !IsExplained(check))
        {
            (check.IsFiring, standing.AlertIndex) = (true, _alerts.Count);
            _alerts.Add(Raise(check.Definition, reading, standing.Onset));
        }
    }

    private Alert Raise(CheckDefinition definition, Reading reading, Onset onset) => new()
    {
        Check = definition.Name,
        Severity = definition.Severity,
        Symptom = reading.Detail + onset switch
        {
            { Pixel: { } pixel } => $" It began at spectrum {onset.Spectrum} ({pixel}).",
            { Spectrum: > 0 } => $" It began at spectrum {onset.Spectrum}.",
            _ => "",
        },
        LikelyCauses = definition.LikelyCauses,
        Action = definition.Action,
        FirstSpectrum = onset.Spectrum,
        FirstPixel = onset.Pixel,
        RaisedAtSpectrum = run.Arrived,
    };

    private int StreakToRaise(Check check) =>
        check.RaiseAfter + (check.Definition.MimickedBy.Any(name => _standings[name].Check.IsFiring) ? options.SilenceLines : 0);

    /// <summary>A cause that is slower to raise its alert than its consequence still comes first.</summary>
    private bool IsExplained(Check check) => RootCauseOf(check) is not null
        || check.Definition.SilencedBy.Any(name => _standings[name] is { Latest.Judgement: Judgement.Faulty } cause
            && cause.Streak < cause.Check.RaiseAfter);

    private string? RootCauseOf(Check check) => Array.Find(
        check.Definition.SilencedBy,
        name => _standings[name] is var cause && (cause.Check.IsFiring || LineNumber - cause.ResolvedAtLine < options.SilenceLines));

    private CheckStatus StatusOf(Standing standing)
    {
        var (check, reading) = (standing.Check, standing.Latest);
        var name = check.Definition.Name;
        return check switch
        {
            { IsEnabled: false } => new(name, CheckState.Disabled, "Switched off in the settings.", null),
            { IsFiring: true } => new(name, CheckState.Firing, reading.Detail, reading.Value),
            _ when RootCauseOf(check) is { } cause => new(name, CheckState.Silenced, $"Silenced by {cause}.", null),
            _ when reading.Judgement != Judgement.NotMeasurable => new(name, CheckState.Ok, reading.Detail, reading.Value),

            // A run ends beside the tissue or on its last few pixels. What counts then is what was seen while there was something to see.
            _ when run.IsComplete && standing.LastMeasured is { } last => new(name, CheckState.Ok, last.Detail, last.Value),
            _ => new(name, CheckState.NotMeasurable, reading.Detail, null),
        };
    }

    private sealed class Standing(Check check)
    {
        public Check Check => check;

        public Reading Latest { get; private set; } = Reading.NotMeasurable("Too few pixels have arrived.");

        public Reading? LastMeasured { get; private set; }

        /// <summary>How many readings in a row have had the latest one's judgement.</summary>
        public int Streak { get; private set; }

        /// <summary>The onset that the first of those readings gave.</summary>
        public Onset Onset { get; private set; }

        public int AlertIndex { get; set; }

        public int? ResolvedAtLine { get; set; }

        public void Take(Reading reading)
        {
            (Streak, Onset) = reading.Judgement == Latest.Judgement ? (Streak + 1, Onset) : (1, reading.Onset);
            (Latest, LastMeasured) = (reading, reading.Judgement == Judgement.NotMeasurable ? LastMeasured : reading);
        }
    }
}
