using System.Numerics.Tensors;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>
/// Looks for a background in a sample of a run. It starts from the guess that the outline of the acquired area lies beside the tissue,
/// takes the ions that are stronger within for the tissue's own, divides the pixels by those, and repeats. It needs no known ion.
/// </summary>
internal sealed class BackgroundFinder
{
    private const int Rounds = 3;
    private const int MinPixels = 12;

    /// <summary>
    /// How far below the bright tissue the scores are told apart, as logarithms. The shallow view puts a halo of smeared analytes with
    /// the empty pixels beyond it; the deep one keeps the dim parts of a tissue that spans orders of magnitude.
    /// </summary>
    private static readonly double[] Depths = [4.5, 8];

    private readonly IReadOnlyList<SpectralType> _types;
    private readonly int _ionCount;
    private readonly Point[] _all;
    private readonly Point[] _outline;
    private readonly Point[] _within;

    public BackgroundFinder(SpectralTypes types, int ionCount, IEnumerable<SampledPixel> all, IEnumerable<SampledPixel> outline)
    {
        (_types, _ionCount) = (types.All, ionCount);
        var slots = _types.Index().ToDictionary(each => each.Item, each => each.Index);
        Point ToPoint(Signature pixel, bool isOnOutline) =>
            new(slots[types[pixel.Type]!], pixel.Level, Math.Exp(pixel.Level / 2), isOnOutline);
        Point[] Points(IEnumerable<SampledPixel> pixels) =>
            [.. pixels.Where(pixel => !pixel.IsDark).Select(pixel => ToPoint(pixel.Signature, pixel.IsOnOutline))];

        (_all, _outline) = (Points(all), Points(outline));
        _within = Array.FindAll(_all, point => !point.IsOnOutline);
    }

    /// <summary>
    /// Null if the run shows no background, as when the acquisition followed the tissue's edge or has not reached it yet.
    /// </summary>
    public SectionSplit? Find(Func<SectionSplit, bool> isBelievable)
    {
        SectionSplit? Best(TissueScore score) =>
            Depths.Select(depth => Split(score, depth)).OfType<SectionSplit>().Where(isBelievable).MaxBy(split => split.Merit);

        if (Math.Min(_outline.Length, _within.Length) < MinPixels)
        {
            return null;
        }

        // Shares also tell dim pixels from bright ones, but only by the weak ions that those have lost, which is the cruder measure.
        var bySignal = Best(TissueScore.Signal);
        return bySignal is { LacksTissueIons: true } ? bySignal : new[] { bySignal, Best(TissueScore.Share) }.MaxBy(split => split?.Merit);
    }

    private SectionSplit? Split(TissueScore score, double depth)
    {
        var (tissue, background, split) = (_within, _outline, (SectionSplit?)null);
        for (var round = 0; round < Rounds; round++)
        {
            var byIntensity = score == TissueScore.Signal;
            var rule = new TissueRule(score, OwnIons(Spectrum(tissue, byIntensity), Spectrum(background, byIntensity)), 0);
            if (split is not null && rule.OwnIons.AsSpan().SequenceEqual(split.Rule.OwnIons))
            {
                break;
            }

            var scores = Scores(rule, _all);
            if (ValleyThreshold.Of(scores, depth) is not { Value: var threshold, Valley: var valley })
            {
                return null;
            }

            (background, tissue) = Divide(_all, scores, threshold);
            if (Math.Min(tissue.Length, background.Length) < MinPixels)
            {
                return null;
            }

            // Both medians are quantiles of all the scores, since the threshold divides them in order.
            var share = (double)background.Length / _all.Length;
            TensorPrimitives.MaxNumber<double>(scores, threshold - depth, scores);
            split = new SectionSplit(
                rule with { Threshold = threshold },
                valley,
                (double)Scores(rule, _outline).Count(value => value < threshold) / _outline.Length,
                (double)background.Count(point => !point.IsOnOutline) / _within.Length,
                Robust.QuantileInPlace(scores, (1 + share) / 2) - Robust.QuantileInPlace(scores, share / 2),
                Spectrum(tissue, byIntensity: true),
                Spectrum(background, byIntensity: true));
        }

        return split;
    }

    private double[] Scores(TissueRule rule, Point[] points)
    {
        double[] byType = [.. _types.Select(rule.ScoreOf)];
        var scores = new double[points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            scores[i] = rule.ScoreOf(byType[points[i].Type], points[i].Level);
        }

        return scores;
    }

    private static (Point[] Below, Point[] Above) Divide(Point[] points, double[] scores, double threshold)
    {
        var (sorted, below, above) = (new Point[points.Length], 0, points.Length);
        for (var i = 0; i < points.Length; i++)
        {
            sorted[scores[i] < threshold ? below++ : --above] = points[i];
        }

        return (sorted[..below], sorted[below..]);
    }

    /// <summary>Those that are twice as strong within; or the most enriched, while little of what lies within is tissue.</summary>
    private static float[] OwnIons(double[] inner, double[] outer)
    {
        var floor = (1e-6 * inner.Sum()) + double.Epsilon;
        double[] ratios = [.. inner.Zip(outer, (a, b) => (a + floor) / (b + floor))];
        var least = Math.Min(2, Math.Sqrt(ratios.Max()));
        return Array.ConvertAll(ratios, ratio => ratio > least ? 1f : 0f);
    }

    /// <summary>
    /// Each ion's typical intensity, or share: the square of its mean square root, which a few bright pixels do not decide.
    /// </summary>
    private double[] Spectrum(Point[] points, bool byIntensity)
    {
        var (weights, roots) = (new double[_types.Count], new double[_ionCount]);
        foreach (var point in points)
        {
            weights[point.Type] += byIntensity ? point.Root : Math.Sign(point.Root);
        }

        for (var type = 0; type < weights.Length; type++)
        {
            var direction = _types[type].Direction(_ionCount);
            for (var ion = 0; ion < _ionCount; ion++)
            {
                roots[ion] += weights[type] * direction[ion];
            }
        }

        return Array.ConvertAll(roots, root => Math.Pow(root / points.Length, 2));
    }

    /// <param name="Type">An index into the types as they are now.</param>
    /// <param name="Root">The square root of the total ion current.</param>
    private readonly record struct Point(int Type, float Level, double Root, bool IsOnOutline);
}
