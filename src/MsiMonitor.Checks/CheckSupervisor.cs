using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Processing;
using MsiMonitor.Checks.Section;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks;

/// <summary>
/// Turns the checks' readings into alerts: one episode, one alert. A symptom must hold to raise it, and must stay away for some lines to
/// resolve it, four times as many with each alert of its check, so no input makes a check flap. While a root cause lasts, and until its
/// lines have left the other checks' windows, its consequences raise nothing.
/// </summary>
internal sealed class CheckSupervisor(IEnumerable<Check> checks, AlertLog log, int silenceLines)
{
    private const int Backoff = 4;

    private readonly Dictionary<string, CheckStanding> _standings =
        checks.ToDictionary(check => check.Definition.Name, check => new CheckStanding(check));

    private readonly List<SpectrumRange> _withdrawn = [];
    private int _line;
    private bool _isComplete;

    public ScanKind? Kind { get; init; }

    public Func<string, Blindness?> BlindnessOf { get; init; } = _ => null;

    public IEnumerable<CheckStatus> Statuses => _standings.Values.Select(StatusOf);

    /// <summary>The spectra that a fault has touched.</summary>
    public IEnumerable<SpectrumRange> Spoiled => _standings.Values.SelectMany(standing => standing.Spells).Except(_withdrawn);

    /// <summary>The spectra whose symptom turned out to be the doing of the run's processing.</summary>
    public IEnumerable<SpectrumRange> Withdrawn => _withdrawn;

    public void Report(Check check, Reading reading, LinePlace place)
    {
        if (!check.IsEnabled)
        {
            return;
        }

        var standing = _standings[check.Definition.Name];
        var isBlind = BlindnessOf(check.Definition.Name)?.Sight == Sight.None;
        var isExplained = isBlind || IsExplained(check, place.Number);
        _line = place.Number;
        standing.Take(reading, place, counts: check.IsActive || !isExplained);
        if (check.IsActive && (isBlind || (reading.Judgement == Judgement.Clear && standing.Streak >= check.ResolveAfter)))
        {
            standing.End(_line, reading.End ?? log.Arrived);
        }
        else if (!check.IsActive && reading.Judgement == Judgement.Faulty && !isExplained
            && (standing.Streak >= StreakToRaise(check) || reading.IsConclusive))
        {
            standing.Begin();
        }

        // Another kind of scan may have seen the same fault first.
        if (check.IsActive && !standing.IsFiring && reading.Judgement == Judgement.Faulty && !log.IsFiring(check.Definition.Name))
        {
            standing.Alerts.Add(Raise(check.Definition, reading, standing));
            standing.IsFiring = true;
            log.Add(standing.Alerts[^1]);
        }
        else if (!check.IsActive && _line - standing.Ended?.Line >= check.QuietLines * Math.Pow(Backoff, standing.Alerts.Count - 1))
        {
            Resolve(standing);
        }
    }

    /// <param name="mayWithdraw">Whether alerts that the run's processing has caused are to be taken back.</param>
    public void Complete(bool mayWithdraw)
    {
        _isComplete = true;
        foreach (var (name, standing) in _standings)
        {
            var (sight, lasts) = (mayWithdraw ? BlindnessOf(name)?.Sight : null, standing.Check.IsActive);
            if (!lasts)
            {
                Resolve(standing);
            }

            if (sight == Sight.None || (sight == Sight.LastingOnly && !lasts))
            {
                standing.Alerts.ForEach(log.Withdraw);
                standing.Alerts.Clear();
                standing.IsFiring = standing.Check.IsActive = false;
                _withdrawn.AddRange(standing.Spells);
            }
        }
    }

    public void ResolveAll() => _standings.Values.ToList().ForEach(Resolve);

    private void Resolve(CheckStanding standing)
    {
        if (standing.IsFiring)
        {
            var alert = standing.Alerts[^1];
            log.Resolve(alert, standing.Check.IsActive ? log.Arrived : Math.Max(standing.Ended!.Value.Spectrum, alert.RaisedAtSpectrum));
            standing.IsFiring = false;
        }
    }

    private Alert Raise(CheckDefinition definition, Reading reading, CheckStanding standing) => new()
    {
        Check = definition.Name,
        Severity = definition.Severity,
        Symptom = reading.Detail + (log.NamesKinds && Kind is { } kind ? $" This is in the {kind} spectra." : "") + standing.Onset switch
        {
            { Pixel: { } pixel, Spectrum: var spectrum } => $" It began at spectrum {spectrum} ({pixel}).",
            { Spectrum: > 0 and var spectrum } => $" It began at spectrum {spectrum}.",
            _ => "",
        },
        LikelyCauses = definition.LikelyCauses,
        Action = definition.Action,
        FirstSpectrum = standing.Onset.Spectrum,
        FirstPixel = standing.Onset.Pixel,
        RaisedAtSpectrum = log.Arrived,
    };

    private int StreakToRaise(Check check) =>
        check.RaiseAfter + (check.Definition.MimickedBy.Any(name => _standings[name].Check.IsActive) ? silenceLines : 0);

    /// <summary>A cause that is slower to raise its alert than its consequence still comes first.</summary>
    private bool IsExplained(Check check, int line) => RootCauseOf(check, line) is not null
        || check.Definition.SilencedBy.Any(name => _standings[name] is { Latest.Judgement: Judgement.Faulty } cause
            && cause.Streak < cause.Check.RaiseAfter);

    private string? RootCauseOf(Check check, int line) => Array.Find(
        check.Definition.SilencedBy,
        name => _standings[name] is var cause && (cause.Check.IsActive || line - cause.Ended?.Line < silenceLines));

    private CheckStatus StatusOf(CheckStanding standing)
    {
        var (check, name) = (standing.Check, standing.Check.Definition.Name);
        var status = _isComplete && standing.Worst is var (worst, place)
            ? new CheckStatus(name, CheckState.Ok, worst.Detail + Where(worst, place) + Excuse(worst, standing), worst.Value)
            {
                WorstSpectrum = HasPlace(worst, place) ? place.Start.Spectrum : null,
                WorstPixel = HasPlace(worst, place) ? place.Start.Pixel : null,
            }
            : new CheckStatus(
                name,
                standing.Latest.Judgement == Judgement.NotMeasurable ? CheckState.NotMeasurable : CheckState.Ok,
                standing.Latest.Detail,
                standing.Latest.Value);
        return check switch
        {
            { IsEnabled: false } => new(name, CheckState.Disabled, "Switched off in the settings.", null),
            _ when standing.IsFiring => status with { State = CheckState.Firing },
            _ when BlindnessOf(name) is { } blindness && standing.Alerts.Count == 0 =>
                new(name, CheckState.NotMeasurable, blindness.Why, null),
            _ when RootCauseOf(check, _isComplete ? int.MaxValue : _line) is { } cause => new(
                name,
                CheckState.Silenced,
                $"Silenced by {cause}." + (_isComplete && standing.Worst is not null ? $" Before that: {status.Detail}" : ""),
                null),
            _ => status,
        };
    }

    private static bool HasPlace(Reading reading, LinePlace place) => place.Number > 0 && reading is { IsOfWholeRun: false, Value: not 0 };

    private static string Where(Reading reading, LinePlace place) =>
        HasPlace(reading, place) ? $" That was the worst, in the line from {place.Start.Pixel}." : "";

    private static string Excuse(Reading reading, CheckStanding standing) =>
        reading.Judgement == Judgement.Faulty && standing.Alerts.Count == 0 ? " It did not last long enough for an alert." : "";
}
