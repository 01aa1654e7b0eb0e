namespace MsiMonitor.Spectra;

/// <summary>
/// A run as its spectra of one kind, for whatever pools them. Only a whole pass shows which kind is the main one, so the first spectrum's
/// is presumed until then. That way a run of one kind, which nearly every run is, costs no pass of its own.
/// </summary>
/// <param name="open">Opens the run anew.</param>
/// <param name="choice">The kinds among which the main one is sought.</param>
internal sealed class SingleKindRun(Func<SpectrumReader> open, KindChoice choice, CancellationToken cancellation)
{
    private KindChoice _choice = choice;
    private KindFilter? _latest;

    /// <summary>
    /// Settles on the main kind, once each run's latest reader has come to its end. Several runs take the main one of the kinds that
    /// all of them have, and only if there is none does each take its own.
    /// </summary>
    /// <returns>True if a run was read as another kind, so that the pass must be made again.</returns>
    public static bool Settle(params IReadOnlyList<SingleKindRun> runs)
    {
        var all = new KindCensus(runs.SelectMany(run => run._latest!.Census.Counts));
        var shared = all.MainAmong(kind => runs.All(run => run._choice.Admits(kind) && run._latest!.Census.Has(kind)));
        var wasMistaken = false;
        foreach (var run in runs)
        {
            if ((shared ?? run._latest!.Census.MainAmong(run._choice.Admits)) is { } main)
            {
                wasMistaken |= main != run._latest!.FirstKind;
                run._choice = KindChoice.Only(main);
            }
        }

        return wasMistaken;
    }

    /// <summary>The caller disposes of the reader. Only its counts are kept.</summary>
    public SpectrumReader Open()
    {
        var reader = new KindFilter(open(), _choice, cancellation) { KeepsToOneKind = true };
        _latest = reader;
        return reader;
    }
}
