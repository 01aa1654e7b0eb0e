using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MsiMonitor.Analysis.Images;

/// <summary>
/// The edge-preserving filter of spatial chaos: an 11 x 11 window centred on the pixel, with zeros outside the grid.
/// It works in single precision, which doubles the pixels in a vector, and is within 1e-6 of the exact result.
/// </summary>
internal static class BilateralFilter
{
    private const int Radius = 5;
    private const int Side = (2 * Radius) + 1;
    private const double SpatialSigma = 3;
    private const float IntensitySigma = 0.3f;

    private static readonly float[] Closeness =
    [
        .. from dy in Enumerable.Range(-Radius, Side)
           from dx in Enumerable.Range(-Radius, Side)
           select (float)Math.Exp(-((dx * dx) + (dy * dy)) / (2 * SpatialSigma * SpatialSigma)),
    ];

    /// <param name="grid">Values in [0, 1], row by row, without NaN.</param>
    public static void Apply(ReadOnlySpan<double> grid, int width, Span<float> filtered)
    {
        // The margin holds the zeros outside the grid, and lets a row's last vector run past its end.
        var (height, stride) = (grid.Length / width, width + (2 * Radius) + Vector512<float>.Count);
        using var padded = new Scratch<float>(stride * (height + (2 * Radius)));
        using var row = new Scratch<float>(stride);
        for (var y = 0; y < height; y++)
        {
            TensorPrimitives.ConvertTruncating(grid.Slice(y * width, width), padded.Span[(((y + Radius) * stride) + Radius)..]);
        }

        for (var y = 0; y < height; y++)
        {
            for (var x = 0; x < width; x += Vector512<float>.Count)
            {
                FilterVector(padded.Span.Slice((y * stride) + x, ((Side - 1) * stride) + Side + Vector512<float>.Count), stride)
                    .CopyTo(row.Span[x..]);
            }

            row.Span[..width].CopyTo(filtered[(y * width)..]);
        }
    }

    // Averaging differences from the centre, not values, keeps a flat area exactly flat, so rounding cannot invent edges there.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<float> FilterVector(ReadOnlySpan<float> windows, int stride)
    {
        ref var corner = ref MemoryMarshal.GetReference(windows);
        var centre = Vector512.LoadUnsafe(ref corner, (nuint)((Radius * stride) + Radius));
        var (shift, total) = (Vector512<float>.Zero, Vector512<float>.Zero);
        for (var dy = 0; dy < Side; dy++)
        {
            var closeness = Closeness.AsSpan(dy * Side, Side);
            for (var dx = 0; dx < closeness.Length; dx++)
            {
                var difference = Vector512.LoadUnsafe(ref corner, (nuint)((dy * stride) + dx)) - centre;
                var weight = Similarity(difference) * closeness[dx];
                shift = Vector512.MultiplyAddEstimate(weight, difference, shift);
                total += weight;
            }
        }

        return centre + (shift / total);
    }

    /// <summary>
    /// exp(-d² / 2σ²) for |d| ≤ 1, times a constant that cancels in the weighted mean. The range is known, so the eighth power of
    /// a short Taylor series about d² = 1/2 replaces a general exponential.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Similarity(Vector512<float> difference)
    {
        const float C1 = -1 / (2 * IntensitySigma * IntensitySigma) / 8;
        const float C2 = C1 * C1 / 2, C3 = C2 * C1 / 3, C4 = C3 * C1 / 4, C5 = C4 * C1 / 5, C6 = C5 * C1 / 6;
        var t = Vector512.MultiplyAddEstimate(difference, difference, Vector512.Create(-0.5f));
        var series = Vector512.MultiplyAddEstimate(t, Vector512.Create(C6), Vector512.Create(C5));
        series = Vector512.MultiplyAddEstimate(t, series, Vector512.Create(C4));
        series = Vector512.MultiplyAddEstimate(t, series, Vector512.Create(C3));
        series = Vector512.MultiplyAddEstimate(t, series, Vector512.Create(C2));
        series = Vector512.MultiplyAddEstimate(t, series, Vector512.Create(C1));
        series = Vector512.MultiplyAddEstimate(t, series, Vector512<float>.One);
        series *= series;
        series *= series;
        return series * series;
    }
}
