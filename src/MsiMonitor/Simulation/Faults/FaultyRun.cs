using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Any run with a fault put in. Spectra before the onset and after the end pass untouched.</summary>
internal sealed class FaultyRun(SpectrumReader run, FaultPlan plan, RunSurvey survey) : SpectrumReader
{
    private const double RampShare = 0.25;

    private readonly Fault? _fault = plan.Kind.Create?.Invoke(new FaultContext(survey, plan.Strength, new Dice(plan.Seed, stream: 4)));
    private readonly (int First, int? End) _span = plan.Span(survey);
    private readonly LineCounter _lines = new();
    private int _index = -1;
    private int _firstLine;

    /// <summary>The index of the first spectrum that the fault touches.</summary>
    public int Onset => _span.First;

    /// <summary>A peak table whose masses move is a table no longer: its m/z values are now each pixel's own.</summary>
    public override RunHeader Header { get; } = plan.Kind.MovesMasses ? run.Header with { Features = null } : run.Header;

    public override IReadOnlyList<string> Notes => run.Notes;

    public override double Progress => run.Progress;

    public override bool Read(Spectrum spectrum)
    {
        if (!run.Read(spectrum))
        {
            return false;
        }

        _lines.Advance(spectrum);
        if (++_index == Onset)
        {
            _firstLine = _lines.Line;
        }

        if (_index >= Onset && _index < (_span.End ?? int.MaxValue) && spectrum.Damage is null)
        {
            var ramp = Math.Min(1, (_index - Onset + 1) / (RampShare * survey.Spectra));
            _fault?.Spoil(spectrum, new Moment(_lines.Line - _firstLine, ramp));
        }

        return true;
    }

    public override void Dispose()
    {
        run.Dispose();
        base.Dispose();
    }
}
