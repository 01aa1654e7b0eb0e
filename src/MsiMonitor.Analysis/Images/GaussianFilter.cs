using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MsiMonitor.Analysis.Images;

/// <summary>A Gaussian blur cut off at three standard deviations, with zeros outside the grid, done down and then across.</summary>
internal sealed class GaussianFilter
{
    private const int Lanes = 8, Block = 4 * Lanes;

    private readonly double[] _kernel;
    private readonly double[] _kernelBetweenZeros;
    private readonly int _radius;

    /// <param name="sigma">The standard deviation in pixels.</param>
    public GaussianFilter(double sigma)
    {
        _radius = (int)(3 * sigma);
        _kernel = [.. Enumerable.Range(-_radius, (2 * _radius) + 1).Select(d => Math.Exp(-d * d / (2 * sigma * sigma)))];
        TensorPrimitives.Divide(_kernel, _kernel.Sum(), _kernel);
        _kernelBetweenZeros = [0, .. _kernel, 0];
    }

    /// <summary>The weight of a pixel in its own blurred value. All the weights sum to 1.</summary>
    public double CentreWeight => _kernel[_radius] * _kernel[_radius];

    /// <summary>The grid holds no NaN, and does not overlap the result.</summary>
    public void Apply(ReadOnlySpan<double> grid, int width, Span<double> blurred)
    {
        var height = grid.Length / width;
        using var upper = new Scratch<double>(width + (2 * _radius));
        using var lower = new Scratch<double>(width + (2 * _radius));
        var down = upper.Span.Slice(_radius, width);
        var y = 0;
        for (; width >= Block && y + 1 < height; y += 2)
        {
            SumDownTwice(grid, y, down, lower.Span.Slice(_radius, width));
            SumShifted(upper.Span, 1, _kernel, blurred.Slice(y * width, width));
            SumShifted(lower.Span, 1, _kernel, blurred.Slice((y + 1) * width, width));
        }

        for (; y < height; y++)
        {
            var (first, last) = (Math.Max(y - _radius, 0), Math.Min(y + _radius, height - 1));
            SumShifted(grid[(first * width)..((last + 1) * width)], width, _kernel.AsSpan(first - y + _radius, last - first + 1), down);
            SumShifted(upper.Span, 1, _kernel, blurred.Slice(y * width, width));
        }
    }

    /// <summary>The downward sums of rows y and y + 1, which share nearly all their loads. Loading is what bounds the speed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumDownTwice(ReadOnlySpan<double> grid, int y, Span<double> upper, Span<double> lower)
    {
        var width = upper.Length;
        var (first, last) = (Math.Max(y - _radius, 0), Math.Min(y + 1 + _radius, (grid.Length / width) - 1));
        var taps = _kernelBetweenZeros.AsSpan(first - y + _radius, last - first + 2);
        for (var next = 0; next < width; next += 2 * Lanes)
        {
            var x = Math.Min(next, width - (2 * Lanes));
            Vector512<double> a = default, b = default, c = default, d = default;
            for (var k = 1; k < taps.Length; k++)
            {
                var block = grid.Slice(x + ((first + k - 1) * width), 2 * Lanes);
                var (left, right) = (Vector512.Create(block), Vector512.Create(block[Lanes..]));
                var (upperTap, lowerTap) = (Vector512.Create(taps[k]), Vector512.Create(taps[k - 1]));
                a = Vector512.MultiplyAddEstimate(left, upperTap, a);
                b = Vector512.MultiplyAddEstimate(right, upperTap, b);
                c = Vector512.MultiplyAddEstimate(left, lowerTap, c);
                d = Vector512.MultiplyAddEstimate(right, lowerTap, d);
            }

            a.CopyTo(upper[x..]);
            b.CopyTo(upper[(x + Lanes)..]);
            c.CopyTo(lower[x..]);
            d.CopyTo(lower[(x + Lanes)..]);
        }
    }

    /// <summary>sums[x] = Σ taps[k] · values[x + k · step], with four vectors of sums kept in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumShifted(ReadOnlySpan<double> values, int step, ReadOnlySpan<double> taps, Span<double> sums)
    {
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
