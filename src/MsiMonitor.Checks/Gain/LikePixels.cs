using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace MsiMonitor.Checks.Gain;

/// <summary>
/// Compares two lines by pixels that are made of the same thing and lie near each other. Tissue changes its signal severalfold across
/// a section, but then its composition changes too; between like pixels, what is left is the instrument. With many ions the composition
/// decides who is like whom, and with two or three the position does.
/// </summary>
internal static class LikePixels
{
    /// <summary>
    /// Two lines have nothing to say of each other if their pairs are this many times as unlike as neighbours within a line.
    /// </summary>
    private const double Leeway = 4;

    /// <summary>Pixels this close are always alike, however little noise there is: their ions' shares differ by a third or so.</summary>
    private const double Close = 0.015;

    /// <summary>In a line this wide, errors are doubled: they rest on few pixels, and one feature can span them all.</summary>
    private const double NarrowLine = 16;

    /// <summary>With a single ion all pixels are alike, and only this keeps their positions in play.</summary>
    private const double LeastNoise = 1e-4;

    /// <summary>The logarithm of the first line's brightness over the second's; null if they have too little in common.</summary>
    /// <param name="reach">So many pixels along the line count as much as the unlikeness that noise makes.</param>
    public static Estimate? Compare(LineSample now, LineSample then, double reach)
    {
        var noise = Math.Max(LeastNoise, Math.Max(now.NeighbourDistance(), then.NeighbourDistance()));
        var pairs = Pair(now, then, (float)(noise / reach));
        var (ratios, weights, distances) = (new double[pairs.Length], new double[pairs.Length], new double[pairs.Length]);
        for (var i = 0; i < pairs.Length; i++)
        {
            distances[i] = Math.Max(0, pairs[i].Distance);
            (ratios[i], weights[i]) = (now.Levels[pairs[i].Now] - then.Levels[pairs[i].Then], Math.Pow(distances[i] + (noise / 2), -2));
        }

        var typical = Robust.QuantileInPlace(distances, 0.5);
        if (typical > Math.Max(Close, Leeway * noise))
        {
            return null;
        }

        // Each pixel is in about two pairs.
        var change = LineChange.Of(ratios, weights, repeats: 2);
        return change with { Error = change.Error * Math.Max(1, typical / noise) * (1 + (NarrowLine / Math.Min(now.Count, then.Count))) };
    }

    /// <summary>
    /// Each pixel of either line with its best match in the other, in the order of their positions. Matching one way only would favour
    /// bright partners, whose composition is less noisy, and that bias would add up from line to line into a fade.
    /// </summary>
    private static Match[] Pair(LineSample now, LineSample then, float costPerPixel)
    {
        var (pairs, places) = (new Match[now.Count + then.Count], new float[now.Count + then.Count]);
        var (likeness, best, partners) = (new float[then.Stride], new float[then.Stride], new int[then.Stride]);
        Array.Fill(best, float.MinValue);
        var shift = (float)(now.Origin - then.Origin);
        for (var i = 0; i < now.Count; i++)
        {
            now.Likeness(i, then, likeness);
            var highest = KeepBest(likeness, then.Positions, now.Positions[i] + shift, costPerPixel, i, best, partners);
            pairs[i] = new Match(i, Array.IndexOf(likeness, highest), 1 - highest);
        }

        for (var j = 0; j < then.Count; j++)
        {
            pairs[now.Count + j] = new Match(partners[j], j, 1 - best[j]);
        }

        for (var i = 0; i < pairs.Length; i++)
        {
            places[i] = now.Positions[pairs[i].Now] + then.Positions[pairs[i].Then];
        }

        Array.Sort(places, pairs);
        return pairs;
    }

    /// <summary>Takes the cost of the distance off each likeness, keeps each other pixel's best offer, and returns the highest.</summary>
    private static float KeepBest(float[] likeness, float[] positions, float position, float cost, int pixel, float[] best, int[] partners)
    {
        var offered = MemoryMarshal.Cast<float, Vector<float>>(likeness.AsSpan());
        var places = MemoryMarshal.Cast<float, Vector<float>>(positions.AsSpan());
        var held = MemoryMarshal.Cast<float, Vector<float>>(best.AsSpan());
        var holders = MemoryMarshal.Cast<int, Vector<int>>(partners.AsSpan());
        var highs = new Vector<float>(float.MinValue);
        for (var i = 0; i < offered.Length; i++)
        {
            offered[i] -= cost * Vector.Abs(places[i] - new Vector<float>(position));
            holders[i] = Vector.ConditionalSelect(Vector.GreaterThan(offered[i], held[i]), new Vector<int>(pixel), holders[i]);
            (held[i], highs) = (Vector.MaxNative(offered[i], held[i]), Vector.MaxNative(offered[i], highs));
        }

        Span<float> lanes = stackalloc float[Vector<float>.Count];
        highs.CopyTo(lanes);
        return TensorPrimitives.Max<float>(lanes);
    }

    private readonly record struct Match(int Now, int Then, float Distance);
}
