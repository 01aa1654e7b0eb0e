namespace MsiMonitor.Spectra;

/// <summary>Hands on the spectra that a choice admits, and the damaged ones, whose kind may be unknown. It notes the rest.</summary>
/// <param name="cancellation">Heeded while skipping, since half a run may pass before the next spectrum is handed on.</param>
internal sealed class KindFilter(SpectrumReader run, KindChoice choice, CancellationToken cancellation) : SpectrumReader
{
    private KindChoice _admitted = choice;

    /// <summary>Narrows the choice to the kind of the first spectrum that it admits.</summary>
    public bool KeepsToOneKind { get; init; }

    /// <summary>Of all readable spectra so far, handed on or not.</summary>
    public KindCensus Census { get; } = new();

    /// <summary>The kind of the first readable spectrum that was handed on.</summary>
    public ScanKind? FirstKind { get; private set; }

    public override RunHeader Header =>
        _admitted.Polarity is { } polarity and not Polarity.Unknown ? run.Header with { Polarity = polarity } : run.Header;

    public override IReadOnlyList<string> Notes => Census.LeftOut(_admitted.Admits) is { } note ? [.. run.Notes, note] : run.Notes;

    public override Telemetry Telemetry => run.Telemetry;

    public override double Progress => run.Progress;

    /// <exception cref="UnusableInputException">The run has readable spectra, but none that the choice admits.</exception>
    public override bool Read(Spectrum spectrum)
    {
        for (; run.Read(spectrum); cancellation.ThrowIfCancellationRequested())
        {
            if (spectrum.Damage is not null)
            {
                return true;
            }

            Census.Add(spectrum.Kind);
            if (_admitted.Admits(spectrum.Kind))
            {
                FirstKind ??= spectrum.Kind;
                _admitted = KeepsToOneKind ? KindChoice.Only(spectrum.Kind) : _admitted;
                return true;
            }
        }

        if (FirstKind is null && Census.Main is { } main)
        {
            var remark = _admitted.Polarity is not null && main.Polarity == Polarity.Unknown ? " whose polarity it does not give" : "";
            throw new UnusableInputException(run.Header.Name, $"it has no {_admitted} spectra, only {Census}{remark}");
        }

        return false;
    }

    public override void Dispose()
    {
        run.Dispose();
        base.Dispose();
    }
}
