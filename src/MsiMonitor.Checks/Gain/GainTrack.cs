using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Gain;

/// <summary>
/// Follows the gain of one set of ions from line to line. Each line is compared with several before it, and the answers
/// are weighed by their errors: the near ones are precise, and the far ones keep the errors from adding up.
/// </summary>
/// <param name="compare">The logarithm of one line's brightness over an earlier one's, or null.</param>
internal sealed class GainTrack(Func<Line, Line, Estimate?> compare)
{
    /// <summary>
    /// Mostly odd. Even lags would tie every other line into a chain of its own, and the two would drift apart into stripes.
    /// </summary>
    private static readonly int[] Lags = [1, 2, 3, 7, 15, 31];

    private readonly List<(Line Line, double Gain)> _references = [];

    /// <summary>The logarithm of the gain at the last line that was kept.</summary>
    public double Last { get; private set; }

    public Line? LastLine => _references is [.., var last] ? last.Line : null;

    /// <summary>The logarithm of a line's gain, with its error against the lines just before. Null if none can be compared.</summary>
    public Estimate? Measure(Line line)
    {
        var (sum, weights, error) = (0.0, 0.0, double.MaxValue);
        foreach (var lag in Lags.TakeWhile(lag => lag <= _references.Count))
        {
            if (compare(line, _references[^lag].Line) is { } change)
            {
                var weight = 1 / (change.Error * change.Error);
                (sum, weights) = (sum + (weight * (_references[^lag].Gain + change.Value)), weights + weight);
                error = Math.Min(error, change.Error);
            }
        }

        // A comparison's error is that of two lines.
        return weights > 0 ? new Estimate(sum / weights, error / Math.Sqrt(2)) : null;
    }

    /// <summary>
    /// Makes a finished line a reference for those to come. One that could not be measured is taken to have changed nothing.
    /// </summary>
    public void Keep(Line line, Estimate? gain)
    {
        _references.Add((line, Last = gain?.Value ?? Last));
        if (_references.Count > Lags[^1])
        {
            _references.RemoveAt(0);
        }
    }

    /// <summary>Goes on from another gain, with no line to compare with.</summary>
    public void Restart(double change)
    {
        _references.Clear();
        Last += change;
    }
}
