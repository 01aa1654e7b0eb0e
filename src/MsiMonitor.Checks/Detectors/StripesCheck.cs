using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks.Detectors;

internal sealed class StripesOptions : CheckSettings
{
    /// <summary>A stripe is at least this much darker than the line beside it.</summary>
    [Range(0.01, 0.95)]
    public double Depth { get; set; } = 0.15;

    /// <summary>How many recent lines are searched.</summary>
    [Range(8, 100)]
    public int Lines { get; set; } = 14;

    /// <summary>How often the signal must both drop and rise in those lines. One dark band may be anatomy.</summary>
    [Range(1, 20)]
    public int Count { get; set; } = 2;
}

/// <summary>
/// Whole lines are darker than their neighbours. Tissue is about as rough across the lines as along them, so each step from line to
/// line is weighed against how much it varies along the line. Faint stripes still show if they alternate, since they then add up.
/// </summary>
internal sealed class StripesCheck(StripesOptions options) : Check(About, options)
{
    private const int MinSteps = 4;
    private const int AlternatingSteps = 8;

    // In standard errors: of one step, and of the alternation over all its steps.
    private const double StepCertainty = 3.5;
    private const double LikelyStep = 2.5;
    private const double AlternationCertainty = 4.5;

    private static readonly CheckDefinition About = new(
        "stripes",
        Severity.Warning,
        "unsteady laser energy or source voltage, stage backlash in a meandering raster, or a laser spot wider than the line spacing.",
        "check the laser's stability, and that the spot is no larger than a pixel; try a flyback raster.",
        "dropout");

    private readonly List<(int Line, Onset Onset, Estimate Size)> _steps = [];

    public override int ResolveAfter => 4;

    private double Limit => -Math.Log(1 - options.Depth);

    public override Reading OnLine(RunState run)
    {
        var line = run.Lines.Current;
        _steps.RemoveAll(step => step.Line <= line.Number - options.Lines);
        if (line.Step is { Size: var size })
        {
            _steps.Add((line.Number, Onset.At(line[0]), size));
        }

        if (_steps.Count < MinSteps)
        {
            return Reading.NotMeasurable(line.Kind == LineKind.Batch
                ? "The pixels follow no raster."
                : $"Too few lines lie side by side with signal in {LineStep.MinPairs} pixels or more.");
        }

        return Alternating() ?? Irregular();
    }

    private Reading? Alternating()
    {
        var steps = _steps.TakeLast(AlternatingSteps).ToArray();
        var signed = Array.ConvertAll(steps, step => step.Line % 2 == 0 ? step.Size.Value : -step.Size.Value);
        var mean = signed.Average();

        // Neighbouring steps share a line, whose noise therefore enters this mean twice.
        var error = Math.Sqrt(2 * steps.Sum(step => step.Size.Error * step.Size.Error)) / steps.Length;
        var isRegular = signed.Count(size => size * mean > 0) >= AlternatingSteps - 1 && Math.Abs(signed.Median()) >= Limit;
        var depth = 1 - Math.Exp(-Math.Abs(mean));
        var detail = $"Every other line is {depth:0%} darker than its neighbours (limit {options.Depth:0%}).";
        return isRegular && Math.Abs(mean) >= AlternationCertainty * error ? new(Judgement.Faulty, detail, depth, steps[0].Onset) : null;
    }

    /// <summary>In rough tissue no single step is certain, but one more stripe of less certain ones is as telling.</summary>
    private Reading Irregular() => Irregular(LikelyStep, options.Count + 1) is { Judgement: Judgement.Faulty } many
        ? many
        : Irregular(StepCertainty, options.Count);

    private Reading Irregular(double certainty, int needed)
    {
        var jumps = _steps.FindAll(step => Math.Abs(step.Size.Value) >= Math.Max(Limit, certainty * step.Size.Error));
        var drops = jumps.Count(jump => jump.Size.Value < 0);
        var stripes = Math.Min(drops, jumps.Count - drops);
        var depth = 1 - Math.Exp(-(stripes > 0 ? jumps : _steps).Select(step => Math.Abs(step.Size.Value)).Median());
        var detail = stripes == 0
            ? $"Neighbouring lines differ by {depth:0%}, and none stands out from end to end."
            : $"{stripes} of the last {_steps.Count} lines or bands are about {depth:0%} darker than their neighbours from end to end "
                + $"(limit {options.Depth:0%}).";
        return new(Reading.Judge(stripes >= needed, isClear: jumps.Count == 0), detail, depth, jumps.FirstOrDefault().Onset);
    }
}
