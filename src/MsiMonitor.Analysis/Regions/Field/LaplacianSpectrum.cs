using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MsiMonitor.Analysis.Regions.Field;

/// <summary>How eight vectors y spread over the spectrum: y'f(L)y, and each region's sum of f(L)y, as weights on the nodes.</summary>
internal sealed record SpectralWeights(Vector512<double>[] Own, Vector512<double>[][] ByRegion);

/// <summary>
/// Evaluates u'f(L)v for the pixels' graph Laplacian L without its eigenvectors. One pass of Chebyshev's recurrence turns a vector into
/// weights on a few fixed eigenvalues; after that, any smooth f costs one short dot product, however many pixels there are.
/// </summary>
internal sealed class LaplacianSpectrum
{
    private const int NodeCount = 96;
    private const int MaxDegree = 640;

    /// <summary>The spectrum of a grid's Laplacian lies between 0 and this.</summary>
    public const double Top = 8;

    private readonly RegionSample _sample;
    private readonly int _degree;

    /// <summary>Four for each pixel. A missing one is the pixel itself, which then cancels in L.</summary>
    private readonly int[] _neighbours;

    /// <summary>For each Chebyshev moment, what it adds to each node's weight.</summary>
    private readonly double[][] _shares;

    public LaplacianSpectrum(RegionSample sample)
    {
        _sample = sample;
        _neighbours = PixelGraph.Neighbours(sample);

        // A polynomial of degree m follows f to about 128 / m² from zero. 4 / n is a range of about half the section.
        _degree = (int)Math.Min(MaxDegree, Math.Ceiling(Math.Sqrt(32.0 * Math.Max(sample.Pixels.Length, 64))));
        Finest = 128.0 / (_degree * _degree);
        Nodes = [.. Enumerable.Range(0, NodeCount).Select(j => Finest * (Math.Exp(j * Spacing) - 1))];
        _shares = Shares();
    }

    /// <summary>The smallest scale on which f may vary near zero.</summary>
    public double Finest { get; }

    /// <summary>From 0 to <see cref="Top"/>, evenly on a logarithmic scale, so that f's smallest values stay accurate too.</summary>
    public double[] Nodes { get; }

    private double Spacing => Math.Log(1 + (Top / Finest)) / (NodeCount - 1);

    public SpectralWeights Weigh(Vector512<double>[] y)
    {
        var weights = new SpectralWeights(
            new Vector512<double>[NodeCount], [.. _sample.Regions.Select(_ => new Vector512<double>[NodeCount])]);
        var (current, other) = (y.ToArray(), new Vector512<double>[y.Length]);
        for (var k = 0; k <= _degree; k++)
        {
            var own = Vector512<double>.Zero;
            foreach (var (r, region) in _sample.Regions.Index())
            {
                var (sum, dot) = Step(region, y, current, other, k == 0 ? 1 : 2);
                Deposit(weights.ByRegion[r], _shares[k], sum);
                own += dot;
            }

            Deposit(weights.Own, _shares[k], own);
            (current, other) = (other, current);
        }

        return weights;
    }

    private static void Deposit(Vector512<double>[] weights, double[] shares, Vector512<double> moment)
    {
        for (var j = 0; j < weights.Length; j++)
        {
            weights[j] += moment * shares[j];
        }
    }

    /// <summary>Takes the moments of T(k) y, and turns T(k - 1) y into T(k + 1) y. Scaled to ±1, L is minus the neighbour mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector512<double> Sum, Vector512<double> Dot) Step(
        SampledRegion region, Vector512<double>[] y, Vector512<double>[] current, Vector512<double>[] other, double factor)
    {
        var (sum, dot, scale) = (Vector512<double>.Zero, Vector512<double>.Zero, Vector512.Create(-factor / 4));
        for (var i = region.First; i < region.First + region.Pixels; i++)
        {
            var around = _neighbours.AsSpan(4 * i, 4);
            other[i] = (scale * (current[around[0]] + current[around[1]] + (current[around[2]] + current[around[3]]))) - other[i];
            sum += current[i];
            dot += current[i] * y[i];
        }

        return (sum, dot);
    }

    /// <summary>Interpolates twice: f by the polynomial through the Chebyshev extrema, and each of those from four nodes.</summary>
    private double[][] Shares()
    {
        double Half(int i) => i == 0 || i == _degree ? 0.5 : 1;

        double[][] shares = [.. Enumerable.Range(0, _degree + 1).Select(_ => new double[NodeCount])];
        double[] cosines = [.. Enumerable.Range(0, 2 * _degree).Select(i => Math.Cos(Math.PI * i / _degree))];
        for (var m = 0; m <= _degree; m++)
        {
            var place = Math.Log(1 + (Top / 2 * (1 + cosines[m]) / Finest)) / Spacing;
            var first = Math.Clamp((int)place - 1, 0, NodeCount - 4);
            var u = place - first;
            var (u1, u2, u3) = (u - 1, u - 2, u - 3);
            double[] cubic = [-u1 * u2 * u3 / 6, u * u2 * u3 / 2, -u * u1 * u3 / 2, u * u1 * u2 / 6];
            for (var k = 0; k <= _degree; k++)
            {
                var coefficient = 2 * Half(k) * Half(m) * cosines[k * m % cosines.Length] / _degree;
                for (var j = 0; j < cubic.Length; j++)
                {
                    shares[k][first + j] += coefficient * cubic[j];
                }
            }
        }

        return shares;
    }
}
