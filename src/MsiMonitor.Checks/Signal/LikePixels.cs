using System.Numerics;
using System.Runtime.InteropServices;

namespace MsiMonitor.Checks.Signal;

/// <summary>
/// Pairs pixels of two samples that are made of the same thing. Tissue changes its signal severalfold across a section, but then its
/// composition changes too; between like pixels, what is left is the instrument.
/// </summary>
internal static class LikePixels
{
    /// <summary>A pair may be this many times as unlike as a pixel and its best match within one sample typically are.</summary>
    private const float Leeway = 3;

    private const int Probes = 24;

    /// <summary>Pixels this close are always alike, however little noise there is: their ions' shares differ by a third or so.</summary>
    private const float Close = 0.015f;

    /// <summary>
    /// Each pixel of either sample with its best match in the other, if that is close enough. Matching one way only would favour bright
    /// partners, whose composition is less noisy; both ways, that bias cancels.
    /// </summary>
    public static List<(int Recent, int Earlier)> Pair(Composition recent, Composition earlier)
    {
        var needed = 1 - Math.Max(Close, Leeway * (TypicalBestMatch(recent) + TypicalBestMatch(earlier)) / 2);
        var pairs = new List<(int Recent, int Earlier)>(recent.Count + earlier.Count);
        var (likeness, best, partners) = (new float[earlier.Stride], new float[earlier.Stride], new int[earlier.Stride]);
        for (var r = 0; r < recent.Count; r++)
        {
            recent.Likeness(r, earlier, likeness);
            KeepBest(likeness, r, best, partners);
            if (Highest(likeness) is > 0 and var highest && highest >= needed)
            {
                pairs.Add((r, Array.IndexOf(likeness, highest)));
            }
        }

        for (var e = 0; e < earlier.Count; e++)
        {
            if (best[e] > 0 && best[e] >= needed)
            {
                pairs.Add((partners[e], e));
            }
        }

        return pairs;
    }

    private static double TypicalBestMatch(Composition pixels)
    {
        var likeness = new float[pixels.Stride];
        var (distances, count) = (new double[Math.Min(Probes, pixels.Count)], 0);
        for (var probe = 0; probe < distances.Length; probe++)
        {
            if (probe * pixels.Count / distances.Length is var pixel && pixels.IsLit(pixel))
            {
                pixels.Likeness(pixel, pixels, likeness);
                likeness[pixel] = 0;
                distances[count++] = 1 - Highest(likeness);
            }
        }

        return Robust.QuantileInPlace(distances.AsSpan(0, count), 0.5);
    }

    private static void KeepBest(Span<float> likeness, int candidate, Span<float> best, Span<int> partners)
    {
        var offered = MemoryMarshal.Cast<float, Vector<float>>(likeness);
        var held = MemoryMarshal.Cast<float, Vector<float>>(best);
        var holders = MemoryMarshal.Cast<int, Vector<int>>(partners);
        for (var i = 0; i < offered.Length; i++)
        {
            holders[i] = Vector.ConditionalSelect(Vector.GreaterThan(offered[i], held[i]), new Vector<int>(candidate), holders[i]);
            held[i] = Vector.MaxNative(offered[i], held[i]);
        }
    }

    private static float Highest(Span<float> likeness)
    {
        var highs = Vector<float>.Zero;
        foreach (var values in MemoryMarshal.Cast<float, Vector<float>>(likeness))
        {
            highs = Vector.MaxNative(highs, values);
        }

        var highest = 0f;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            highest = float.MaxNative(highest, highs[lane]);
        }

        return highest;
    }
}
