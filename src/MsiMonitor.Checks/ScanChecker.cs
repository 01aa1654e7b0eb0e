using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Section;
using MsiMonitor.Checks.Summary;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks;

/// <summary>Checks the spectra of one kind of scan: it forms them into lines, and has each check judge each line once.</summary>
internal sealed class ScanChecker
{
    private readonly RunState _run;
    private readonly RunHistory _history;
    private readonly DropoutCheck _dropout;
    private readonly Check[] _checks;
    private readonly CheckSupervisor _supervisor;
    private int _judgedLine;
    private bool _hasOpenLine;

    public ScanChecker(ScanKind kind, RunHeader header, CheckOptions options, AlertLog log)
    {
        (Kind, _run) = (kind, new RunState(header with { Polarity = kind.Assuming(header.Polarity).Polarity }, options));
        _history = new RunHistory(_run);
        Description = new RunDescription(_run, _history, options);

        // Causes come before their consequences, so that a cause found on a line silences them on that same line.
        Check[] checks =
        [
            _dropout = new DropoutCheck(options.Dropout),
            new SaturationCheck(options.Saturation),
            new SignalLossCheck(options.SignalLoss),
            new StripesCheck(options.Stripes),
            new MassDriftCheck(options.MassDrift),
            new MassOffsetCheck(options.MassOffset),
            new ResolutionLossCheck(options.ResolutionLoss),
            new MatrixLossCheck(options.MatrixLoss),
            new MatrixDominanceCheck(options.MatrixDominance),
            new EmptyPixelsCheck(options.EmptyPixels),
            new StructureLossCheck(options.StructureLoss),
            new HotSpotsCheck(options.HotSpots),
            new LowStructureCheck(options.LowStructure),
        ];
        _checks = Array.FindAll(checks, check => check.IsEnabled);
        _supervisor = new CheckSupervisor(checks, log, options.SilenceLines) { Kind = kind, BlindnessOf = _run.Processing.Of };
    }

    public ScanKind Kind { get; }

    public RunDescription Description { get; }

    public IEnumerable<CheckStatus> Statuses => _supervisor.Statuses;

    public PixelLabeller Labeller => new(_run.Section.Freeze(), [.. _supervisor.Spoiled], [.. _supervisor.Withdrawn]);

    public (double Good, double Spoiled) CountTissue() => UsableShare.Count(_run.Section.Sample, _run.Pixels, Labeller);

    public Lazy<TicImage>? SnapshotTic() => _run.Map.SnapshotTic(Labeller);

    /// <param name="index">The readable spectrum's place among all of the run's.</param>
    public void Add(Spectrum spectrum, int index)
    {
        if (_run.Raster.Observe(spectrum.Pixel))
        {
            PlaceOpeningAgain();
        }

        var along = Place(spectrum.Pixel);
        var pixel = _run.Add(spectrum, index, along);
        _history.Add(spectrum);
        foreach (var check in _checks)
        {
            Report(check, check.OnPixel(_run, pixel));
        }

        if (_judgedLine < _run.Lines.Current.Number && _run.Lines.CurrentIsDue)
        {
            JudgeLine();
        }
    }

    /// <summary>Judges what is left. No spectrum may follow.</summary>
    public void Complete()
    {
        EndLine();
        _run.Complete();
        foreach (var check in _checks)
        {
            Report(check, check.OnEnd(_run));
        }

        _supervisor.Complete(mayWithdraw: _run.Processing.IsExport);
    }

    /// <summary>Ends the alerts of a kind of scan that is no longer followed.</summary>
    public void Abandon() => _supervisor.ResolveAll();

    private long Place(Pixel pixel, int? ionCount = null)
    {
        var (starts, along) = _run.Raster.Place(pixel);
        if (starts is { } kind)
        {
            EndLine();
            _run.StartLine(kind, ionCount);
            _hasOpenLine = true;
        }

        return along;
    }

    /// <summary>Until the raster had shown itself the pixels were a batch, of which nothing has been learnt yet.</summary>
    private void PlaceOpeningAgain()
    {
        var batch = _run.Lines.Current;
        _run.Lines.RemoveAll(line => line == batch);
        _hasOpenLine = false;
        for (var i = 0; i < batch.Count; i++)
        {
            var along = Place(batch[i].Pixel, batch.IonCount);
            _run.Lines.Current.Add(batch[i] with { Along = along }, batch.Ions(i));
        }
    }

    private void JudgeLine()
    {
        _run.MeasureLine(_dropout.DarkFrom);
        if (_judgedLine == _run.Lines.Current.Number)
        {
            return;
        }

        _judgedLine = _run.Lines.Current.Number;
        _history.AddLine();
        foreach (var check in _checks)
        {
            Report(check, check.OnLine(_run));
        }
    }

    private void EndLine()
    {
        if (_hasOpenLine)
        {
            JudgeLine();
            _run.EndLine();
        }
    }

    private void Report(Check check, Reading? reading)
    {
        if (reading is not null)
        {
            var line = _run.Lines.Count == 0 ? null : _run.Lines.Current;
            _supervisor.Report(check, reading, line is null ? default : new LinePlace(line.Number, Onset.At(line[0])));
        }
    }
}
