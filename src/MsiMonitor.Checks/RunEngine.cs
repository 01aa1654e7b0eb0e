using System.Numerics.Tensors;
using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Summary;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks;

/// <summary>
/// Checks one run. Spectra go in, in acquisition order, and findings come out. It knows nothing of tiles, files or time, so the same
/// spectra always give the same findings. Each polarity is checked by itself, and MS/MS spectra only in a run that has no others.
/// Not thread-safe.
/// </summary>
internal sealed class RunEngine
{
    /// <summary>Ions are kept in single precision, which ends at 3e38. Only garbled bytes come near it.</summary>
    private const double LargestTotal = 1e36;

    private readonly RunHeader _header;
    private readonly CheckOptions _options;
    private readonly AlertLog _log = new();
    private readonly UnreadableCheck _unreadable;
    private readonly StalledCheck _stalled;
    private readonly CheckSupervisor _supervisor;
    private readonly List<ScanChecker> _checkers = [];
    private readonly KindCensus _kinds = new();
    private Pixel? _lastPixel;
    private bool _isComplete;

    public RunEngine(RunHeader header, CheckOptions options)
    {
        (_header, _options) = (header, options);
        (_unreadable, _stalled) = (new UnreadableCheck(options.Unreadable), new StalledCheck(options.Stalled));
        _supervisor = new CheckSupervisor([_unreadable, _stalled], _log, options.SilenceLines);
    }

    /// <summary>The kind of scan that the run's figures and its image describe.</summary>
    private ScanChecker Main =>
        _checkers.Find(checker => checker.Kind == _kinds.Main) ?? new ScanChecker(default, _header, _options, _log);

    /// <summary>Takes the next spectrum, damaged or not. The buffer may be reused afterwards.</summary>
    public void Add(Spectrum spectrum)
    {
        var index = _log.Arrived++;
        if (DamageOf(spectrum) is { } cause)
        {
            Report(_unreadable, _unreadable.OnDamagedSpectrum(index, cause));
            return;
        }

        _lastPixel = spectrum.Pixel;
        CheckerFor(spectrum.Kind.Assuming(_header.Polarity))?.Add(spectrum, index);
        Report(_unreadable, _unreadable.OnReadableSpectrum(index));
        Report(_stalled, _stalled.OnSpectrum());
    }

    /// <summary>Takes the place of a tile that is missing or could not be used.</summary>
    public void AddUnusableFile(string sentence) => Report(_unreadable, _unreadable.OnUnusableFile(_log.Arrived, sentence));

    /// <summary>Tells the engine, which has no clock, how long ago the last spectrum arrived. True if the run is stalled.</summary>
    public bool ObserveSilence(TimeSpan silence)
    {
        Report(_stalled, _stalled.OnSilence(silence, new(_log.Arrived, _lastPixel)));
        return _stalled.IsActive;
    }

    /// <summary>Judges what is left. No spectrum may follow.</summary>
    public void Complete()
    {
        _isComplete = true;
        _checkers.ForEach(checker => checker.Complete());
        Report(_stalled, _stalled.OnEnd());
        _supervisor.Complete(mayWithdraw: false);
    }

    /// <summary>The findings so far. Asking changes none of them.</summary>
    public RunAssessment Assess()
    {
        var main = Main;
        Alert[] alerts = [.. _log.Alerts.Select(alert => _isComplete ? alert.Afterwards() : alert)];
        var others = _checkers.Where(checker => checker != main).SelectMany(checker => checker.Statuses).ToArray();
        CheckStatus Worse(CheckStatus status) => status.State == CheckState.Firing ? status
            : Array.Find(others, other => other.Check == status.Check && other.State == CheckState.Firing) ?? status;

        CheckStatus[] checks = [.. main.Statuses.Select(Worse), .. _supervisor.Statuses];
        var usable = UsableShare.Of(_checkers.Select(checker => checker.CountTissue()), (double)_unreadable.Count / _log.Arrived);
        var run = main.Description.With(new RunFindings(alerts, checks, main.Labeller, usable, _log.Arrived, _unreadable.Count));
        return _kinds.IsMixed ? run with { Notes = [.. run.Notes, KindsNote(main.Kind)] } : run;
    }

    /// <summary>The total ion current and the labels so far, or null before the first pixel. It is drawn only if somebody looks.</summary>
    public Lazy<TicImage>? SnapshotTic() => Main.SnapshotTic();

    private static string? DamageOf(Spectrum spectrum) => spectrum.Damage
        ?? (TensorPrimitives.SumOfMagnitudes<double>(spectrum.Intensity) > LargestTotal ? "the intensities are absurdly large" : null);

    private void Report(Check check, Reading? reading)
    {
        if (reading is not null)
        {
            _supervisor.Report(check, reading, default);
        }
    }

    /// <summary>Null for fragments in a run that has MS1 spectra too: their precursors differ from pixel to pixel.</summary>
    private ScanChecker? CheckerFor(ScanKind kind)
    {
        _kinds.Add(kind);
        foreach (var checker in _checkers)
        {
            if (checker.Kind == kind || (kind.IsTandem && !checker.Kind.IsTandem))
            {
                return checker.Kind == kind ? checker : null;
            }
        }

        return AddChecker(kind);
    }

    private ScanChecker AddChecker(ScanKind kind)
    {
        foreach (var tandem in _checkers.FindAll(checker => checker.Kind.IsTandem && !kind.IsTandem))
        {
            tandem.Abandon();
            _checkers.Remove(tandem);
        }

        _checkers.Add(new ScanChecker(kind, _header, _options, _log));
        _log.NamesKinds = _checkers.Count > 1;
        return _checkers[^1];
    }

    private string KindsNote(ScanKind main) => $"The run has {_kinds}. The figures describe {main}"
        + (_checkers.Count > 1 ? ", and each polarity is checked by itself" : "")
        + (_kinds.Counts.Count > _checkers.Count ? "; the fragment spectra are not checked." : ".");
}
