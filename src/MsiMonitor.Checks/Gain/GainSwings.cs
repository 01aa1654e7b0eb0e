using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Gain;

/// <summary>A fall or a rise of the gain within a few lines.</summary>
/// <param name="Size">The logarithm of the gain after it over that before.</param>
internal readonly record struct GainSwing(Onset Onset, LineGain End, double Size);

/// <summary>Divides a stretch of lines into falls and rises that take turns.</summary>
internal static class GainSwings
{
    /// <param name="least">The logarithm of the smallest swing.</param>
    /// <param name="certainty">How many standard errors it must span.</param>
    /// <param name="lines">How many lines it may take to get that far.</param>
    public static List<GainSwing> Find(LineGain[] gains, double least, double certainty, int lines)
    {
        var (swings, turn, origin) = (new List<GainSwing>(), 0, 0.0);
        for (var now = 1; now < gains.Length; now++)
        {
            var (gain, direction) = (gains[now].Combined, swings is [.., var last] ? Math.Sign(last.Size) : 0);
            if (direction * (gain.Value - gains[turn].Combined.Value) > 0 && gains[now].Line - gains[turn].Line <= lines)
            {
                (swings[^1], turn) = (swings[^1] with { End = gains[now], Size = gain.Value - origin }, now);
                continue;
            }

            for (var then = now - 1; then >= turn && gains[now].Line - gains[then].Line <= lines; then--)
            {
                var change = gain - gains[then].Combined;
                if (Math.Sign(change.Value) != direction && Math.Abs(change.Value) >= Math.Max(least, certainty * change.Error))
                {
                    swings.Add(new GainSwing(gains[then + 1].Start, gains[now], change.Value));
                    (turn, origin) = (now, gains[then].Combined.Value);
                    break;
                }
            }
        }

        return swings;
    }
}
