using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Checks.Section;

/// <summary>A value that divides scores in two.</summary>
/// <param name="Valley">
/// How many scores lie near it, as a share of those at the lower of the peaks on either side: 0 for a clean gap.
/// </param>
internal readonly record struct ValleyThreshold(double Value, double Valley)
{
    private const int Bins = 64;

    /// <summary>The bin of the 98th percentile. The few above it leave room for the brightest pixels.</summary>
    private const int TopBin = 56;

    /// <summary>Otsu's threshold, drawn towards a valley of the histogram.</summary>
    /// <param name="depth">Scores more than this below the 98th percentile count as equal, negative infinity among them.</param>
    public static ValleyThreshold? Of(ReadOnlySpan<double> scores, double depth)
    {
        var floor = OrderStatistic.Select<double>([.. scores], (int)(0.98 * (scores.Length - 1))) - depth;
        if (!double.IsFinite(floor))
        {
            return null;
        }

        var (counts, width, moment) = (new double[Bins], depth / TopBin, 0.0);
        foreach (var score in scores)
        {
            var bin = (int)Math.Clamp((score - floor) / width, 0, Bins - 1);
            (counts[bin], moment) = (counts[bin] + 1, moment + bin);
        }

        var density = Smooth(counts);
        var (best, bestMerit, below, momentBelow) = ((ValleyThreshold?)null, 0.0, 0.0, 0.0);
        for (var bin = 0; bin < Bins - 1; bin++)
        {
            (below, momentBelow) = (below + counts[bin], momentBelow + (bin * counts[bin]));
            if (below > 0 && below < scores.Length)
            {
                var between = Math.Pow((moment * below / scores.Length) - momentBelow, 2) / (below * (scores.Length - below));
                var valley = density[bin] / Math.Min(Highest(density.AsSpan(..(bin + 1))), Highest(density.AsSpan(bin..)));
                var merit = between * (1.5 - valley);
                (best, bestMerit) = merit > bestMerit ? (new(floor + ((bin + 1) * width), valley), merit) : (best, bestMerit);
            }
        }

        return best;
    }

    private static double Highest(ReadOnlySpan<double> values) => TensorPrimitives.Max(values);

    private static double[] Smooth(double[] counts)
    {
        double At(int bin) => counts[Math.Clamp(bin, 0, Bins - 1)];
        double Around(int bin) => At(bin - 2) + (4 * At(bin - 1)) + (6 * At(bin)) + (4 * At(bin + 1)) + At(bin + 2);
        return [.. Enumerable.Range(0, Bins).Select(Around)];
    }
}
