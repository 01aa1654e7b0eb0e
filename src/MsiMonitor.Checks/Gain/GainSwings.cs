namespace MsiMonitor.Checks.Gain;

/// <summary>A fall or a rise of the gain within a few lines.</summary>
/// <param name="Size">The logarithm of the gain after it over that before.</param>
internal readonly record struct GainSwing(LineGain First, LineGain End, double Size)
{
    public bool IsSlow => End.Line - First.Line >= 2;
}

/// <summary>Divides the lines of one section into falls and rises that take turns.</summary>
internal static class GainSwings
{
    /// <summary>A swing takes at most this many lines. Anatomy is slower.</summary>
    public const int MaxLines = 6;

    /// <summary>In standard errors.</summary>
    private const double Certainty = 3.5;

    /// <summary>A line's own error is no surer than its gain, so it counts as at least the median over this many lines.</summary>
    private const int PooledLines = 9;

    /// <summary>What anatomy may add to a swing for each further line that it takes, times the section's width in pixels.</summary>
    private const double Layering = 1.5;

    /// <summary>The tissue's ions and the matrix's must each show this much of a swing, give or take their noise.</summary>
    private const double Agreement = 0.7;

    /// <param name="least">The logarithm of the smallest swing.</param>
    public static List<GainSwing> Find(LineGain[] gains, double least)
    {
        double[] errors = [.. gains.Select((_, i) => ErrorOf(gains, i))];
        var (swings, turn, origin) = (new List<GainSwing>(), 0, 0.0);
        for (var now = 1; now < gains.Length; now++)
        {
            var (gain, direction) = (gains[now].Combined.Value, swings is [.., var last] ? Math.Sign(last.Size) : 0);
            if (direction * (gain - gains[turn].Combined.Value) > 0 && gains[now].Line - gains[turn].Line <= MaxLines)
            {
                (swings[^1], turn) = (swings[^1] with { End = gains[now], Size = gain - origin }, now);
                continue;
            }

            for (var then = now - 1; then >= turn && gains[now].Line - gains[then].Line <= MaxLines; then--)
            {
                var change = gain - gains[then].Combined.Value;
                if (Math.Sign(change) != direction && Math.Abs(change) >= least
                    && IsReal(gains[now], gains[then], change, double.Hypot(errors[now], errors[then])))
                {
                    swings.Add(new GainSwing(gains[then + 1], gains[now], change));
                    (turn, origin) = (now, gains[then].Combined.Value);
                    break;
                }
            }
        }

        return swings;
    }

    public static double ErrorOf(LineGain[] gains, int i) =>
        Math.Max(gains[i].Combined.Error, gains[Math.Max(0, i - PooledLines + 1)..(i + 1)].Select(gain => gain.Combined.Error).Median());

    /// <summary>With no bare matrix to agree with the tissue, a slow swing across a narrow section may be a layer of it.</summary>
    private static bool IsReal(LineGain now, LineGain then, double change, double error)
    {
        var (tissue, matrix) = (now.Tissue - then.Tissue, now.Matrix - then.Matrix);
        bool Agrees(Estimate? part) => !((Math.Sign(change) * part?.Value) + part?.Error < Agreement * Math.Abs(change));

        var isOnTissueAlone = tissue is not null && !(now.IsMatrixBare && then.IsMatrixBare);
        var anatomy = isOnTissueAlone ? Layering * (now.Line - then.Line - 1) / Math.Min(now.Width, then.Width) : 0;
        return Math.Abs(change) >= Certainty * double.Hypot(error, anatomy) && Agrees(tissue) && Agrees(matrix);
    }
}
