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

    /// <summary>
    /// Each pixel of either sample with its best match in the other, if that is close enough. Matching one way only would favour bright
    /// partners, whose composition is less noisy; both ways, that bias cancels.
    /// </summary>
    public static List<(int Recent, int Earlier)> Pair(Composition recent, Composition earlier)
    {
        var forRecent = new (float Distance, int Match)[recent.Count];
        var forEarlier = new (float Distance, int Match)[earlier.Count];
        Array.Fill(forRecent, (float.MaxValue, 0));
        Array.Fill(forEarlier, (float.MaxValue, 0));
        for (var r = 0; r < recent.Count; r++)
        {
            for (var e = 0; e < earlier.Count; e++)
            {
                var distance = recent.Distance(r, earlier, e);
                if (distance < forRecent[r].Distance)
                {
                    forRecent[r] = (distance, e);
                }

                if (distance < forEarlier[e].Distance)
                {
                    forEarlier[e] = (distance, r);
                }
            }
        }

        var limit = Leeway * (TypicalBestMatch(recent) + TypicalBestMatch(earlier)) / 2;
        var pairs = forRecent.Select((best, r) => (best.Distance, Recent: r, Earlier: best.Match))
            .Concat(forEarlier.Select((best, e) => (best.Distance, Recent: best.Match, Earlier: e)))
            .Where(pair => pair.Distance <= limit && recent.IsLit(pair.Recent) && earlier.IsLit(pair.Earlier));
        return [.. pairs.Select(pair => (pair.Recent, pair.Earlier))];
    }

    private static double TypicalBestMatch(Composition pixels)
    {
        Span<double> best = stackalloc double[Math.Min(Probes, pixels.Count)];
        for (var probe = 0; probe < best.Length; probe++)
        {
            var pixel = probe * pixels.Count / best.Length;
            best[probe] = 1;
            for (var other = 0; other < pixels.Count; other++)
            {
                best[probe] = other == pixel ? best[probe] : double.MinNumber(best[probe], pixels.Distance(pixel, pixels, other));
            }
        }

        return Robust.QuantileInPlace(best, 0.5);
    }
}
