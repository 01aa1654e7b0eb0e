using System.Numerics.Tensors;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Signal;

/// <summary>By how much a whole line is brighter than the one beside it, as natural logarithms.</summary>
/// <param name="Highest">The highest median in any quarter of the line.</param>
internal sealed record LineStep(Estimate Size, double Highest)
{
    public const int MinPairs = 16;

    private const int Stretches = 8;

    /// <summary>Differences count in full up to this many standard deviations from their median, and no further.</summary>
    private const double Clip = 1.5;

    /// <summary>
    /// The logarithm of the ratio between neighbouring pixels, averaged along the line; null if the lines overlap too little.
    /// Its error comes from how much the ratio varies along the line, so an edge that crosses part of the line widens the error,
    /// while a stripe, which is the same from end to end, does not.
    /// </summary>
    public static LineStep? Between(Line before, Line after)
    {
        var strength = new float[before.IonCount];
        var neighbours = new List<(int Before, int After)>(after.Count);
        for (var i = 0; i < after.Count; i++)
        {
            if (before.IndexAt(after[i].Along) is >= 0 and var j && before[j].IsTissue == after[i].IsTissue)
            {
                neighbours.Add((j, i));
                TensorPrimitives.Add(strength, before.Ions(j), strength);
            }
        }

        var ions = Composition.Strongest(strength, _ => true);
        var a = new Composition(ions, neighbours.Count, i => before.Ions(neighbours[i].Before));
        var b = new Composition(ions, neighbours.Count, i => after.Ions(neighbours[i].After));
        var pairs = Enumerable.Range(0, neighbours.Count).Where(i => a.IsLit(i) && b.IsLit(i))
            .Select(i => (Ratio: b.Level(i) - a.Level(i), Distance: (double)a.Distance(i, b, i)))
            .ToArray();
        var quarters = pairs.Index().GroupBy(each => each.Index * 4 / pairs.Length, each => each.Item.Ratio);
        return pairs.Length < MinPairs ? null : new(Average(pairs), quarters.Max(Robust.Median));
    }

    private static Estimate Average((double Ratio, double Distance)[] pairs)
    {
        var ratios = pairs.Select(pair => pair.Ratio).ToArray();
        var median = ratios.Median();
        var spread = ratios.Spread(median);

        // Neighbours of unlike composition differ by anatomy or noise, and say less about the instrument.
        var softening = (pairs.Select(pair => pair.Distance).Median() / 2) + 1e-6;
        var weights = pairs.Select(pair => 1 / (pair.Distance + softening)).ToArray();
        var total = weights.Sum();
        var clipped = ratios.Select(ratio => Math.Clamp(ratio, median - (Clip * spread), median + (Clip * spread))).ToArray();
        var mean = clipped.Zip(weights, (ratio, weight) => ratio * weight).Sum() / total;

        Span<double> byStretch = stackalloc double[Stretches];
        var (byPixel, amongStretches) = (0.0, 0.0);
        for (var i = 0; i < pairs.Length; i++)
        {
            var influence = weights[i] * (clipped[i] - mean) / total;
            byStretch[i * Stretches / pairs.Length] += influence;
            byPixel += influence * influence;
        }

        foreach (var influence in byStretch)
        {
            amongStretches += influence * influence * Stretches / (Stretches - 1);
        }

        // Clipping hides some of the scatter: 87% of normal data lie within the clip.
        return new Estimate(mean, Math.Sqrt(Math.Max(byPixel, amongStretches)) / 0.87);
    }
}
