using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks.Detectors;

/// <summary>
/// A check on the comparisons of <see cref="SignalHistory"/>. Once it fires it holds on to the lines from before the fault and judges
/// recovery against those, so that a fault never becomes the new normal.
/// </summary>
internal abstract class SignalChangeCheck(CheckDefinition definition, CheckSettings settings) : Check(definition, settings)
{
    /// <summary>A change must lie this many standard errors from none.</summary>
    protected const double Certainty = 4;

    private SignalChange? _fault;

    public override int ResolveAfter => 3;

    /// <summary>Whether the last faulty reading came from the lines right before.</summary>
    protected bool SawStep => _fault is { IsStep: true };

    public override Reading OnLine(RunState run)
    {
        IReadOnlyList<SignalChange> changes = IsFiring ? [run.Signal.Since(_fault!.Earlier) with { IsStep = SawStep }] : run.Signal.Changes;
        var readings = changes.Select(change => (Change: change, Reading: Judge(change))).Where(each => each.Reading is not null).ToArray();
        if (Array.Find(readings, each => each.Reading!.Judgement == Judgement.Faulty) is ({ } fault, { } reading))
        {
            _fault = fault;
            return reading with { Onset = Onset.At(fault.IsStep ? fault.Recent.Start : fault.Earlier.End) };
        }

        return readings is [var nearest, ..] ? nearest.Reading! : Reading.NotMeasurable(Obstacle(run));
    }

    /// <summary>Null if this comparison says nothing about the symptom.</summary>
    protected abstract Reading? Judge(SignalChange change);

    protected abstract string Obstacle(RunState run);

    protected static string Ago(SignalChange change) => $"{change.Recent.LastLine - change.Earlier.LastLine} lines earlier";

    protected static string MatrixObstacle(RunState run) => run.Catalogue.Ions.Any(ion => ion.IsMatrix)
        ? "There are too few like pixels with matrix ions to compare yet."
        : "No matrix ion has been found: the matrix is unknown or its ions lie outside the mass range, and no pixel lies beside the tissue.";
}
