using MsiMonitor.Checks.Gain;

namespace MsiMonitor.Checks.Detectors;

/// <summary>
/// A rule on how the gain has changed. Once its symptom is confirmed it holds on to the gain from before, and judges recovery against
/// that, so that a fault never becomes the new normal.
/// </summary>
internal abstract class GainFallCheck(CheckDefinition definition, CheckSettings settings) : Check(definition, settings)
{
    /// <summary>A change must lie this many standard errors from none.</summary>
    protected const double Certainty = 4;

    private GainLevel? _before;

    public override int ResolveAfter => 3;

    /// <summary>The change behind the last faulty reading.</summary>
    protected GainChange? Fault { get; private set; }

    public override Reading? OnLine(RunState run)
    {
        // The gain carries over from one section to the next, and so does a fault.
        var changes = !IsActive ? run.Gain.Changes
            : run.Gain.Now is { } now ? [new GainChange(now, _before! with { Section = now.Section, Width = now.Width })]
            : [];
        var readings = changes.Select(change => (Change: change, Reading: Judge(change))).Where(each => each.Reading is not null).ToArray();
        var faults = Array.FindAll(readings, each => each.Reading!.Judgement == Judgement.Faulty);
        var (change, reading) = faults.Concat(readings.OrderByDescending(each => each.Reading!.Badness)).FirstOrDefault();

        // A single stretch of earlier lines may have been a bright layer or a tear. A step or bare matrix is plain enough even so.
        if (faults.Length == 1 && readings.Length > 1 && !(change.IsStep && change.Fell == Fell.Both) && !change.IsMatrixBare)
        {
            return reading! with { Judgement = Judgement.Doubtful, Detail = $"{reading.Detail} No other earlier lines bear that out." };
        }

        if (reading is { Judgement: Judgement.Faulty } && !IsActive)
        {
            (Fault, _before) = (change, change.Then);
            return reading with { Onset = run.Gain.OnsetOf(change, FallsInMatrix(change)) };
        }

        return reading is null ? Reading.NotMeasurable(Obstacle(run)) : reading with { End = run.Lines.Last(ResolveAfter + 1)[0][0].Index };
    }

    /// <summary>Null if this change says nothing about the symptom.</summary>
    protected abstract Reading? Judge(GainChange change);

    /// <summary>Whether the matrix's gain, and not the tissue's, shows where the fault began.</summary>
    protected abstract bool FallsInMatrix(GainChange change);

    protected abstract string Obstacle(RunState run);
}
