using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Metrics;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Runs;

/// <summary>Turns one pass's findings into the run's record, keeping from the stored one whatever the pass could not find again.</summary>
/// <param name="stored">The record when the pass began.</param>
internal sealed class RunRecorder(RunKey key, RunRecord? stored, TileLedger ledger, RunPass pass, RunContext context)
{
    private const string HoleNote =
        "Some earlier tiles could not be read again. Their results are kept, but the checks go on without them.";

    private readonly AlertHistory _history = new(key.ToId(), [.. stored?.Alerts.Where(alert => alert.Metric is null) ?? []], pass);
    private readonly Lazy<TicImage?> _storedTic = new(() => context.Board.TicOf(key.ToId()), LazyThreadSafetyMode.PublicationOnly);
    private RunSummary? _latest = stored?.Run;

    private bool HasHoles => pass.Map.Holes.Count > 0;

    /// <param name="isOver">The instrument has finished, although there may be more to read.</param>
    public RunRecord Record(RunState state, bool isOver, DateTimeOffset lastTileAt)
    {
        var now = context.Time.GetUtcNow();
        var assessment = pass.Engine.Assess();
        var alerts = _history.Merge(assessment, state == RunState.Complete, now);
        alerts = isOver ? [.. alerts.Select(alert => alert.Afterwards())] : alerts;

        // An engine that lacks some tiles would call a run whole whose fault lay in those.
        var (usableShare, structuredIons) = (HasHoles ? null : Finite(assessment.UsableShare), assessment.Overall.StructuredIons);
        RunMeasures WithWorth(RunMeasures measures) => measures with { UsableShare = usableShare, StructuredIons = structuredIons };
        var firing = alerts.Where(alert => alert.ResolvedAt is null).Select(alert => alert.Check).Distinct().ToArray();
        var (spectra, unreadable) = (ledger.Tiles.Sum(tile => (long)tile.Spectra), ledger.Tiles.Sum(tile => (long)tile.UnreadableSpectra));
        var run = new RunSummary
        {
            Id = key.ToId(),
            Instrument = key.Instrument,
            Folder = key.Folder,
            Name = key.Name,
            Tiled = key.IsTiled,
            State = state == RunState.Acquiring && firing.Contains(AlertHistory.Stalled) ? RunState.Stalled : state,
            Verdict = VerdictOf(alerts),
            UsableShare = usableShare,
            StructuredIons = structuredIons,
            Firing = firing,
            Spectra = spectra,
            UnreadableSpectra = unreadable,
            CountedSpectra = Math.Max(spectra, _latest?.CountedSpectra ?? 0),
            CountedUnreadableSpectra = Math.Max(unreadable, _latest?.CountedUnreadableSpectra ?? 0),
            Tiles = ledger.Tiles.Count,
            Method = context.MethodFor(key, pass.Header),
            Matrix = assessment.Matrix,
            Polarity = pass.Kinds.Main?.Polarity ?? pass.Header.Polarity,
            MzMin = assessment.MzMin,
            MzMax = assessment.MzMax,
            StartedAt = (_latest?.StartedAt ?? pass.Header.StartedAt ?? ledger.FirstWrittenAt ?? now).ToUniversalTime(),
            LastTileAt = lastTileAt,
            UpdatedAt = now,
        };
        _latest = run;

        if (stored is not null && HasHoles && !pass.HasNews)
        {
            // The engine has seen only part of what the stored readings were made from.
            run = run with { Method = stored.Run.Method, Matrix = stored.Run.Matrix, Polarity = stored.Run.Polarity };
            run = run with { UsableShare = stored.Run.UsableShare, StructuredIons = stored.Run.StructuredIons };
            return stored with { Run = run, Alerts = alerts, Notes = [.. stored.Notes.Union([HoleNote])], Tiles = [.. ledger.Tiles] };
        }

        return new RunRecord
        {
            MeasuresVersion = RunRecord.CurrentMeasuresVersion,
            Run = run,
            Alerts = alerts,
            Checks = [.. assessment.Checks.Select(ToRecord)],
            Measures = Measure.ByName(WithWorth(assessment.Measures)),
            Overall = Measure.ByName(WithWorth(assessment.Overall)),
            DeclaredRaster = pass.Header.DeclaredRaster,
            ScanKinds = pass.Kinds.IsMixed ? pass.Kinds.Counts : null,
            Curves = assessment.Curves,
            Telemetry = pass.Telemetry.Summarize() is { Count: > 0 } telemetry ? telemetry : null,
            Ions = [.. assessment.Ions.Select(ToRecord)],
            Notes = [.. pass.Notes, .. assessment.Notes, .. HasHoles ? [HoleNote] : Array.Empty<string>()],
            Tiles = [.. ledger.Tiles],
        };
    }

    public Lazy<TicImage>? SnapshotTic() => (pass.Engine.SnapshotTic(), HasHoles ? _storedTic.Value : null) switch
    {
        (var fresh, null) => fresh,
        (null, var earlier) => new(earlier),
        var (fresh, earlier) => new(() => TicImages.Compose(TicImages.MaxSide, earlier, fresh.Value)),
    };

    private CheckRecord ToRecord(CheckStatus check) => new(check.Check, check.State, check.Detail, Finite(check.Value))
    {
        WorstSpectrum = check.WorstSpectrum is { } worst ? pass.Map.Locate(worst).Spectrum : null,
        WorstPixel = check.WorstPixel,
    };

    private static IonRecord ToRecord(TrackedIonScores ion) =>
        new(ion.Mz, ion.IsMatrix, Finite(ion.MadStd11), Finite(ion.SpatialChaos), Finite(ion.MoranI), ion.Quality)
        {
            FollowsRaster = ion.FollowsRaster,
        };

    private static Verdict VerdictOf(IEnumerable<AlertRecord> alerts) =>
        alerts.Where(alert => !alert.Withdrawn).Max(alert => (Severity?)alert.Severity) switch
        {
            null => Verdict.Pass,
            Severity.Warning => Verdict.Warn,
            _ => Verdict.Fail,
        };

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
