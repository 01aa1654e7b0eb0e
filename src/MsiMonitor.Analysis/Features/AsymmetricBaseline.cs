using System.Numerics.Tensors;

namespace MsiMonitor.Analysis.Features;

/// <summary>
/// Eilers' asymmetric least squares baseline: the z that minimises Σ w (y - z)² + λ Σ (Δ²z)², where points above z weigh little.
/// A long spectrum is fitted on block means, so that stiffness and cost do not depend on how finely it was sampled.
/// </summary>
internal static class AsymmetricBaseline
{
    private const int MaxBlocks = 1024;
    private const double Stiffness = 1e5;
    private const double WeightAbove = 0.01;
    private const int Rounds = 10;

    /// <summary>A profile that is this much zeros has had its baseline removed by the instrument, and is left alone.</summary>
    private const double ZeroShare = 0.25;

    public static void Subtract(Span<double> signal)
    {
        if (signal.Length < 3 || signal.Count(0.0) >= ZeroShare * signal.Length)
        {
            return;
        }

        var blocks = Math.Min(signal.Length, MaxBlocks);
        var size = (double)signal.Length / blocks;
        Span<double> means = stackalloc double[blocks];
        Span<double> baseline = stackalloc double[blocks];
        for (var block = 0; block < blocks; block++)
        {
            var samples = signal[(int)Math.Round(block * size)..(int)Math.Round((block + 1) * size)];
            means[block] = TensorPrimitives.Sum<double>(samples) / samples.Length;
        }

        Fit(means, baseline);
        for (var i = 0; i < signal.Length; i++)
        {
            var place = ((i + 0.5) / size) - 0.5;
            var left = Math.Clamp((int)place, 0, blocks - 2);
            signal[i] -= double.Lerp(baseline[left], baseline[left + 1], place - left);
        }
    }

    private static void Fit(ReadOnlySpan<double> y, Span<double> z)
    {
        Span<double> weights = stackalloc double[y.Length];
        weights.Fill(1);
        for (var (round, hasChanged) = (0, true); round < Rounds && hasChanged; round++)
        {
            Smooth(y, weights, z);
            hasChanged = false;
            for (var i = 0; i < y.Length; i++)
            {
                var weight = y[i] > z[i] ? WeightAbove : 1 - WeightAbove;
                (hasChanged, weights[i]) = (hasChanged || weight != weights[i], weight);
            }
        }
    }

    /// <summary>Solves (W + λ D'D) z = W y, which has five diagonals, as L diag L'.</summary>
    private static void Smooth(ReadOnlySpan<double> y, ReadOnlySpan<double> weights, Span<double> z)
    {
        var n = y.Length;
        Span<double> near = stackalloc double[n];
        Span<double> far = stackalloc double[n];
        double Penalty(int difference) => difference >= 0 && difference < n - 2 ? Stiffness : 0;

        // The pivot, the two entries of L below it and the forward solution, for the last row and the one before.
        (double Pivot, double Near, double Far, double Value) last = default, before = default;
        for (var i = 0; i < n; i++)
        {
            var diagonal = weights[i] + Penalty(i) + (4 * Penalty(i - 1)) + Penalty(i - 2);
            var pivot = diagonal - (last.Near * last.Near * last.Pivot) - (before.Far * before.Far * before.Pivot);
            near[i] = ((-2 * (Penalty(i) + Penalty(i - 1))) - (last.Near * last.Far * last.Pivot)) / pivot;
            far[i] = Penalty(i) / pivot;
            var value = (weights[i] * y[i]) - (last.Near * last.Value) - (before.Far * before.Value);
            (before, last, z[i]) = (last, (pivot, near[i], far[i], value), value / pivot);
        }

        for (var i = n - 2; i >= 0; i--)
        {
            z[i] -= (near[i] * z[i + 1]) + (i + 2 < n ? far[i] * z[i + 2] : 0);
        }
    }
}
