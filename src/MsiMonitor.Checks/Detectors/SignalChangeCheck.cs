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

    public override int ResolveAfter => 3;

    /// <summary>The comparison behind the last faulty reading.</summary>
    protected SignalChange? Fault { get; private set; }

    public override Reading? OnLine(RunState run)
    {
        var changes = IsFiring ? [run.Signal.Since(Fault!.Earlier) with { IsStep = Fault.IsStep }] : run.Signal.Changes;
        var readings = changes.Select(change => (Change: change, Reading: Judge(change, run.Signal.TissueFollowsMatrix)))
            .Where(each => each.Reading is not null)
            .ToArray();
        if (Array.Find(readings, each => each.Reading!.Judgement == Judgement.Faulty) is ({ } fault, { } reading))
        {
            Fault = fault;
            return reading with { Onset = Onset.At(fault.IsStep ? fault.Recent.Start : fault.Earlier.End) };
        }

        return readings is [var nearest, ..] ? nearest.Reading! : Reading.NotMeasurable(Obstacle(run));
    }

    /// <summary>Null if this comparison says nothing about the symptom.</summary>
    /// <param name="tissueFollows">See <see cref="SignalHistory.TissueFollowsMatrix"/>.</param>
    protected abstract Reading? Judge(SignalChange change, double? tissueFollows);

    protected abstract string Obstacle(RunState run);

    protected static string Ago(SignalChange change) => $"{change.Recent.LastLine - change.Earlier.LastLine} lines earlier";

    protected static string MatrixObstacle(RunState run) => run.Catalogue.Ions.Any(ion => ion.IsMatrix)
        ? "There are too few comparable pixels with matrix ions yet."
        : "No matrix ion has been found: the matrix is unknown or outside the mass range, and no pixel lies beside the tissue.";
}
