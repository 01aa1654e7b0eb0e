using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Gain;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class StripesOptions : CheckSettings
{
    /// <summary>A stripe is at least this much darker than the lines beside it.</summary>
    [Range(0.01, 0.95)]
    public double Depth { get; set; } = 0.15;

    /// <summary>How many recent lines are searched.</summary>
    [Range(8, 100)]
    public int Lines { get; set; } = 40;

    /// <summary>How often the gain must both drop and rise in those lines. One dark band may be anatomy.</summary>
    [Range(1, 20)]
    public int Count { get; set; } = 2;
}

/// <summary>
/// The gain swings up and down, from line to line or in bands that wander over several. Faint stripes still show if they alternate,
/// since they then add up.
/// </summary>
internal sealed class StripesCheck(StripesOptions options) : Check(About, options)
{
    private const int MinLines = 5;
    private const int AlternatingSteps = 8;

    /// <summary>In standard errors of the alternation over all its steps.</summary>
    private const double AlternationCertainty = 4;

    /// <summary>Layers of tissue can cross a narrower section from end to end, so there slow bands need one swing more.</summary>
    private const int WiderThanLayers = 128;

    private static readonly CheckDefinition About = new(
        "stripes",
        Severity.Warning,
        "unsteady laser energy, spray or voltage, stage backlash in a meandering raster, or a laser spot wider than the line spacing.",
        "check the laser's stability, and that the spot is no larger than a pixel; try a flyback raster.",
        "dropout");

    private int? _lastSwing;

    public override int ResolveAfter => 4;

    /// <summary>Bands come and go, so a calm must last longer than they do.</summary>
    public override int QuietLines => options.Lines;

    private double Limit => -Math.Log(1 - options.Depth);

    public override Reading OnLine(RunState run)
    {
        var line = run.Lines.Current;
        LineGain[] gains =
        [
            .. run.Gain.Lines.TakeLast(options.Lines)
                .Where(gain => gain.IsMeasured && gain.Line > line.Number - options.Lines && gain.Section == run.Gain.Lines[^1].Section),
        ];
        return line.Kind == LineKind.Batch ? Reading.NotMeasurable(Remedies.NoRaster)
            : gains.Length < MinLines && !IsActive ? Reading.NotMeasurable(Remedies.TooLittleTissue)
            : Alternating(gains) ?? Swinging(gains, line);
    }

    /// <summary>A swing that is followed by a long calm was no part of the stripes.</summary>
    private static Onset OnsetOf(List<GainSwing> swings) => swings
        .Where((swing, i) => i == 0 || swing.First.Line - swings[i - 1].End.Line > GainSwings.MaxLines)
        .Select(swing => swing.First.Start)
        .LastOrDefault();

    private Reading? Alternating(LineGain[] gains)
    {
        LineGain[] last = [.. gains.TakeLast(AlternatingSteps + 1)];
        if (last.Length <= AlternatingSteps || last[^1].Line - last[0].Line > AlternatingSteps)
        {
            return null;
        }

        double[] steps = [.. last.Zip(last[1..], (a, b) => (b.Combined.Value - a.Combined.Value) * (b.Line % 2 == 0 ? 1 : -1))];
        var mean = steps.Average();

        // Each line but the first and the last is in two steps.
        var error = 2 * Math.Sqrt(last.Select((_, i) => Math.Pow(GainSwings.ErrorOf(last, i), 2)).Sum()) / steps.Length;
        var isRegular = steps.Count(step => step * mean > 0) >= AlternatingSteps - 1 && Math.Abs(steps.Median()) >= Limit;
        var depth = 1 - Math.Exp(-Math.Abs(mean));
        if (!isRegular || Math.Abs(mean) < AlternationCertainty * error)
        {
            return null;
        }

        _lastSwing = last[^1].Start.Spectrum;
        var detail = $"Every other line is {depth:0%} darker than its neighbours (limit {options.Depth:0%}).";
        return new(Judgement.Faulty, detail, depth, last[1].Start);
    }

    private Reading Swinging(LineGain[] gains, Line line)
    {
        var swings = GainSwings.Find(gains, Limit);
        var drops = swings.Count(swing => swing.Size < 0);
        var isCalm = !swings.Exists(swing => swing.End.Line > line.Number - (2 * GainSwings.MaxLines));
        var bands = Math.Min(drops, swings.Count - drops);
        var size = swings.Count > 0 ? swings.Select(swing => Math.Abs(swing.Size)).Median()
            : gains.Zip(gains.Skip(1)).MedianOf(pair => Math.Abs(pair.First.Combined.Value - pair.Second.Combined.Value)) ?? 0;
        var depth = 1 - Math.Exp(-size);
        var detail = swings.Count == 0 ? $"Neighbouring lines differ by {depth:0%}, and none stands out from end to end."
            : $"The gain swings by about {depth:0%} within {gains.Length} lines: {drops} down and {swings.Count - drops} up "
                + $"(limit {options.Count} of each, by {options.Depth:0%}).";
        _lastSwing = swings is [.., var last] ? Math.Max(_lastSwing ?? 0, last.End.Start.Spectrum) : _lastSwing;
        var mayBeLayers = swings.Count == 2 * options.Count && swings.Exists(swing => swing.IsSlow && swing.End.Width < WiderThanLayers);
        return new(Reading.Judge(bands >= options.Count && !mayBeLayers && !isCalm, isClear: isCalm), detail, depth, OnsetOf(swings))
        {
            Badness = swings.Count + depth,
            End = _lastSwing,
        };
    }
}
