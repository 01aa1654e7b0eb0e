using System.Numerics.Tensors;
using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Summary;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks;

/// <summary>
/// Checks one run. Spectra go in, in acquisition order, and findings come out. It knows nothing of tiles, files or time, so the same
/// spectra always give the same findings. Not thread-safe.
/// </summary>
internal sealed class RunEngine
{
    /// <summary>Ions are kept in single precision, which ends at 3e38. Only garbled bytes come near it.</summary>
    private const double LargestTotal = 1e36;

    private readonly CheckOptions _options;
    private readonly RunState _run;
    private readonly RunHistory _history;
    private readonly UnreadableCheck _unreadable;
    private readonly StalledCheck _stalled;
    private readonly Check[] _checks;
    private readonly CheckSupervisor _supervisor;
    private int _judgedLine;

    public RunEngine(RunHeader header, CheckOptions options)
    {
        _options = options;
        _run = new RunState(header, options);
        _history = new RunHistory(_run);

        // Causes come before their consequences, so that a cause found on a line silences them on that same line.
        Check[] checks =
        [
            new DropoutCheck(options.Dropout),
            new SaturationCheck(options.Saturation),
            new SignalLossCheck(options.SignalLoss),
            new StripesCheck(options.Stripes),
            new MassDriftCheck(options.MassDrift),
            new MassOffsetCheck(options.MassOffset),
            new ResolutionLossCheck(options.ResolutionLoss),
            new MatrixLossCheck(options.MatrixLoss),
            new MatrixDominanceCheck(options.MatrixDominance),
            new StructureLossCheck(options.StructureLoss),
            new LowStructureCheck(options.LowStructure),
            new HotSpotsCheck(options.HotSpots),
            _unreadable = new UnreadableCheck(options.Unreadable),
            _stalled = new StalledCheck(options.Stalled),
        ];
        _checks = Array.FindAll(checks, check => check.IsEnabled);
        _supervisor = new CheckSupervisor(checks, _run, options);
    }

    /// <summary>Takes the next spectrum, damaged or not. The buffer may be reused afterwards.</summary>
    public void Add(Spectrum spectrum)
    {
        if (DamageOf(spectrum) is { } cause)
        {
            _run.AddUnreadable();
            _supervisor.Report(_unreadable, _unreadable.OnDamagedSpectrum(_run, cause));
            return;
        }

        var (starts, along) = _run.Raster.Place(spectrum.Pixel);
        if (starts is { } kind)
        {
            JudgeLine();
            _run.StartLine(kind);
        }

        var pixel = _run.Add(spectrum, along);
        _history.Add(spectrum, pixel);
        foreach (var check in _checks)
        {
            _supervisor.Report(check, check.OnPixel(_run, pixel));
        }

        if (_judgedLine < _run.Lines.Current.Number && _run.Lines.CurrentIsDue)
        {
            JudgeLine();
        }
    }

    /// <summary>Takes the place of a tile that is missing or could not be used.</summary>
    public void AddUnusableFile(string sentence) => _supervisor.Report(_unreadable, _unreadable.OnUnusableFile(_run, sentence));

    /// <summary>Tells the engine, which has no clock, how long ago the last spectrum arrived. True if the run is stalled.</summary>
    public bool ObserveSilence(TimeSpan silence)
    {
        _supervisor.Report(_stalled, _stalled.OnSilence(_run, silence));
        return _stalled.IsFiring;
    }

    /// <summary>Judges what is left. No spectrum may follow.</summary>
    public void Complete()
    {
        JudgeLine();
        _run.IsComplete = true;
        foreach (var check in _checks)
        {
            _supervisor.Report(check, check.OnEnd(_run));
        }
    }

    /// <summary>The findings so far. Asking changes none of them.</summary>
    public RunAssessment Assess() => new RunDescription(_run, _history, _options).With([.. _supervisor.Alerts], [.. _supervisor.Statuses]);

    /// <summary>The total ion current so far, or null before the first pixel. It is drawn only if somebody looks.</summary>
    public Lazy<TicImage>? SnapshotTic() => _run.Map.SnapshotTic();

    private static string? DamageOf(Spectrum spectrum) => spectrum.Damage
        ?? (TensorPrimitives.SumOfMagnitudes<double>(spectrum.Intensity) > LargestTotal ? "the intensities are absurdly large" : null);

    private void JudgeLine()
    {
        if (_run.Lines.Count == 0 || _judgedLine == _run.Lines.Current.Number)
        {
            return;
        }

        _judgedLine = _run.Lines.Current.Number;
        _run.MeasureStep();
        _history.AddLine();
        foreach (var check in _checks)
        {
            _supervisor.Report(check, check.OnLine(_run));
        }
    }
}
