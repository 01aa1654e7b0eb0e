using System.Numerics.Tensors;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.Statistics;

namespace MsiMonitor.Analysis.Regions.Car;

/// <summary>
/// log det(I - λW), tabulated once for all features. Its argument t is the logit of λ's place between its bounds, because on real tissue
/// λ often lies within 0.1% of the upper one.
/// </summary>
internal sealed class LogDeterminant
{
    /// <summary>Within this of zero lies t, which brings λ to about 1e-8 of either bound.</summary>
    public const double Reach = 18;

    private const double Step = 0.125;

    private readonly CubicSpline _value;
    private readonly LinearSpline _error;
    private readonly double _lowest;
    private readonly double _highest;

    /// <param name="regions">At least one has a pair of neighbours.</param>
    public LogDeterminant(IReadOnlyList<WeightSpectrum> regions)
    {
        (_lowest, _highest) = (1 / regions.Min(region => region.Lowest), 1 / regions.Max(region => region.Highest));
        double[] grid = [.. Enumerable.Range(0, (int)(2 * Reach / Step) + 1).Select(i => (i * Step) - Reach)];
        var (values, errors) = (new double[grid.Length], new double[grid.Length]);
        var scratch = new double[regions.Max(region => region.Estimates[0].Nodes.Length)];
        for (var i = 0; i < grid.Length; i++)
        {
            foreach (var region in regions)
            {
                var estimates = Array.ConvertAll(region.Estimates, estimate => Sum(estimate, Lambda(grid[i]), scratch));
                values[i] += estimates.Average();
                errors[i] = double.Hypot(errors[i], estimates.Length > 1 ? Math.Sqrt(estimates.Variance() / estimates.Length) : 0);
            }
        }

        (_value, _error) = (CubicSpline.InterpolateNaturalSorted(grid, values), LinearSpline.InterpolateSorted(grid, errors));
    }

    public double Lambda(double t) => _highest - ((_highest - _lowest) / (1 + Math.Exp(t)));

    public double At(double t) => _value.Interpolate(t);

    /// <summary>The standard error of <see cref="At"/>; 0 where all regions are exact.</summary>
    public double ErrorAt(double t) => _error.Interpolate(t);

    private static double Sum(Quadrature quadrature, double lambda, Span<double> scratch)
    {
        var terms = scratch[..quadrature.Nodes.Length];
        TensorPrimitives.Multiply<double>(quadrature.Nodes, -lambda, terms);
        TensorPrimitives.Add<double>(terms, 1, terms);
        TensorPrimitives.Log<double>(terms, terms);
        return TensorPrimitives.Dot<double>(terms, quadrature.Weights);
    }
}
