using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MsiMonitor.Analysis.Images;

/// <summary>A Gaussian blur cut off at three standard deviations, with zeros outside the grid, done down and then across.</summary>
internal sealed class GaussianFilter
{
    private readonly double[] _kernel;
    private readonly int _radius;

    /// <param name="sigma">The standard deviation in pixels.</param>
    public GaussianFilter(double sigma)
    {
        _radius = (int)(3 * sigma);
        _kernel = [.. Enumerable.Range(-_radius, (2 * _radius) + 1).Select(d => Math.Exp(-d * d / (2 * sigma * sigma)))];
        TensorPrimitives.Divide(_kernel, _kernel.Sum(), _kernel);
    }

    /// <summary>The weight of a pixel in its own blurred value. All the weights sum to 1.</summary>
    public double CentreWeight => _kernel[_radius] * _kernel[_radius];

    /// <summary>The grid holds no NaN, and does not overlap the result.</summary>
    public void Apply(ReadOnlySpan<double> grid, int width, Span<double> blurred)
    {
        var height = grid.Length / width;
        using var padded = new Scratch<double>(width + (2 * _radius));
        var down = padded.Span.Slice(_radius, width);
        for (var y = 0; y < height; y++)
        {
            var (first, last) = (Math.Max(y - _radius, 0), Math.Min(y + _radius, height - 1));
            SumShifted(grid[(first * width)..((last + 1) * width)], width, _kernel.AsSpan(first - y + _radius, last - first + 1), down);
            SumShifted(padded.Span, 1, _kernel, blurred.Slice(y * width, width));
        }
    }

    /// <summary>sums[x] = Σ taps[k] · values[x + k · step], with four vectors of sums kept in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumShifted(ReadOnlySpan<double> values, int step, ReadOnlySpan<double> taps, Span<double> sums)
    {
        const int Lanes = 8, Block = 4 * Lanes;
        if (sums.Length < Block)
        {
            sums.Clear();
            for (var k = 0; k < taps.Length; k++)
            {
                TensorPrimitives.MultiplyAdd(values.Slice(k * step, sums.Length), taps[k], sums, sums);
            }

            return;
        }

        for (var next = 0; next < sums.Length; next += Block)
        {
            // The last block overlaps the one before it.
            var x = Math.Min(next, sums.Length - Block);
            Vector512<double> a = default, b = default, c = default, d = default;
            for (var k = 0; k < taps.Length; k++)
            {
                var block = values.Slice(x + (k * step), Block);
                var tap = Vector512.Create(taps[k]);
                a = Vector512.MultiplyAddEstimate(Vector512.Create(block), tap, a);
                b = Vector512.MultiplyAddEstimate(Vector512.Create(block[Lanes..]), tap, b);
                c = Vector512.MultiplyAddEstimate(Vector512.Create(block[(2 * Lanes)..]), tap, c);
                d = Vector512.MultiplyAddEstimate(Vector512.Create(block[(3 * Lanes)..]), tap, d);
            }

            a.CopyTo(sums[x..]);
            b.CopyTo(sums[(x + Lanes)..]);
            c.CopyTo(sums[(x + (2 * Lanes))..]);
            d.CopyTo(sums[(x + (3 * Lanes))..]);
        }
    }
}
