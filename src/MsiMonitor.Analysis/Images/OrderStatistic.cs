using System.Numerics;

namespace MsiMonitor.Analysis.Images;

/// <summary>Finds the value of a given rank in linear time, without sorting the rest.</summary>
internal static class OrderStatistic
{
    private const int SortBelow = 16;

    /// <summary>
    /// Returns the value that sorting would put at <paramref name="rank"/>, and leaves it there, with no larger value before it and
    /// no smaller one after. The values hold no NaN.
    /// </summary>
    public static T Select<T>(Span<T> values, int rank)
        where T : struct, IFloatingPointIeee754<T>
    {
        // Only a string of bad pivots uses up the rounds; sorting what is left then bounds the time.
        for (var rounds = 3 * BitOperations.Log2((uint)values.Length); rounds > 0 && values.Length >= SortBelow; rounds--)
        {
            var (a, b, c) = (values[values.Length / 4], values[values.Length / 2], values[values.Length / 4 * 3]);
            var pivot = T.Clamp(a, T.Min(b, c), T.Max(b, c));
            var split = MoveToFront(values, below: pivot);
            if (split == 0)
            {
                // The pivot is the minimum, as in an image that is mostly zeros: set all its equals aside at once.
                split = MoveToFront(values, below: T.BitIncrement(pivot));
                if (rank < split)
                {
                    return pivot;
                }
            }

            values = rank < split ? values[..split] : values[split..];
            rank -= rank < split ? 0 : split;
        }

        values.Sort();
        return values[rank];
    }

    // Swaps whether or not it needs to, because a branch on noisy data is mispredicted half the time.
    private static int MoveToFront<T>(Span<T> values, T below)
        where T : struct, IFloatingPointIeee754<T>
    {
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < below ? 1 : 0;
        }

        return count;
    }
}
