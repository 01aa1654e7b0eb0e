using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Processing;

/// <summary>Recognises pixels that are no longer in the order in which they were acquired.</summary>
internal sealed class SortingSigns
{
    private const int MinLines = 8;
    private const int MaxPositions = 16_384;

    /// <summary>The logarithm of the least step that is taken for a fault's, and the share of the lines that must have it.</summary>
    private const double LeastStep = 0.5, StepShare = 0.8;

    private readonly Dictionary<long, (int Falls, int Rises)> _steps = [];
    private double? _seconds;
    private int _backInTime;
    private int _lines;
    private int _linesOnTissue;
    private int _ascendingLines;

    /// <summary>Whether the spectra's own times go backwards about once a line, or more often.</summary>
    public bool TimesAreOutOfOrder => _backInTime >= Math.Max(MinLines, _lines / 4);

    /// <summary>Whether every line runs from low positions to high, as sorting leaves them.</summary>
    public bool IsAscending => _lines >= 2 && _ascendingLines == _lines;

    /// <summary>
    /// The position at which the tissue's signal steps in nearly every line. No anatomy is that straight, but a fault is, when the run was
    /// acquired the other way round.
    /// </summary>
    public long? CrosswiseStep => _linesOnTissue < 2 * MinLines ? null : _steps
        .Where(step => Math.Max(step.Value.Falls, step.Value.Rises) >= StepShare * _linesOnTissue)
        .Min(step => (long?)step.Key);

    public void Observe(double? seconds) => (_backInTime, _seconds) = (_backInTime + (seconds < _seconds ? 1 : 0), seconds ?? _seconds);

    public void Observe(Line line)
    {
        (_lines, _ascendingLines) = (_lines + 1, _ascendingLines + (line.Kind != LineKind.Batch && line.Direction >= 0 ? 1 : 0));
        if (line.Kind == LineKind.Batch || line.TissuePixels < MinLines || !IsAscending)
        {
            return;
        }

        _linesOnTissue++;
        for (var i = 2; i < line.Count - 1 && _steps.Count < MaxPositions; i++)
        {
            var ratio = (line[i].Tic + line[i + 1].Tic) / (line[i - 1].Tic + line[i - 2].Tic);
            if (Math.Abs(Math.Log(ratio)) >= LeastStep && line.IsTissue(i - 2) && line.IsTissue(i + 1))
            {
                var (falls, rises) = _steps.GetValueOrDefault(line[i].Along);
                _steps[line[i].Along] = ratio < 1 ? (falls + 1, rises) : (falls, rises + 1);
            }
        }
    }
}
