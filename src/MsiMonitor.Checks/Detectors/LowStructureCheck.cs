using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks.Detectors;

internal sealed class LowStructureOptions : CheckSettings
{
    /// <summary>An ion has shown structure once its Moran's I has reached this in any few lines.</summary>
    [Range(0.02, 0.9)]
    public double MinMoranI { get; set; } = 0.1;

    /// <summary>How many lines of tissue may pass without any.</summary>
    [Range(8, 100_000)]
    public int Lines { get; set; } = 30;
}

/// <summary>No ion has shown any spatial structure since the run began.</summary>
internal sealed class LowStructureCheck(LowStructureOptions options) : Check(About, options)
{
    /// <summary>Moran's I must also be this many standard deviations above chance, because many ions are tried in many windows.</summary>
    private const double Certainty = 5;

    private static readonly CheckDefinition About = new(
        "low-structure",
        Severity.Warning,
        "the analytes have spread during washing or spraying, the region misses the tissue, or the signal is mostly noise.",
        "look at a few ion images now. If the sample is meant to be uniform, switch this check off for its method.",
        "dropout",
        "signal-loss",
        "matrix-dominance");

    private Onset _start;
    private int _lines;
    private double _best = double.MinValue;
    private bool _hasShown;

    public override Reading? OnLine(RunState run)
    {
        if (_hasShown)
        {
            return null;
        }

        if (run.Structure.Current is not { } window)
        {
            return _lines > 0 ? null : OffTissue(run, 2 * options.Lines) ?? Reading.NotMeasurable("Too little tissue lies side by side.");
        }

        (_start, _lines) = _lines == 0 ? (Onset.At(window.Start), StructureHistory.WindowLines) : (_start, _lines + 1);
        _best = Math.Max(_best, window.Ions.Values.Max(ion => ion.Moran.I));
        _hasShown = window.Ions.Values.Any(ion => ion.Moran.I >= options.MinMoranI && ion.Moran.Z >= Certainty);
        return _hasShown ? new(Judgement.Clear, $"Ion images have shown structure, first with a Moran's I of {_best:0.00}.", _best)
            : _lines >= options.Lines ? None()
            : Reading.NotMeasurable($"No structure yet, in {_lines} of the {options.Lines} lines allowed.");
    }

    /// <summary>A short run is judged at its end, if it had at least half the lines.</summary>
    public override Reading? OnEnd(RunState run) => !_hasShown && 2 * _lines >= options.Lines ? None() : OffTissue(run, options.Lines / 2);

    private static Reading? OffTissue(RunState run, int lines) =>
        run.TissueLines.Count == 0 && run.Catalogue.HasLearned && run.Raster.Lines >= lines
            ? new(Judgement.Faulty, $"All {run.Raster.Lines} lines hold nothing but matrix ions.", Onset: new(0, null))
            : null;

    private Reading None() => new(
        Judgement.Faulty,
        $"No ion has shown structure beyond chance in {_lines} lines of tissue; the best Moran's I was {_best:0.00}.",
        _best,
        _start);
}
