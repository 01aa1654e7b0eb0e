using System.Numerics.Tensors;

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
        blurred.Clear();
        for (var y = 0; y < height; y++)
        {
            down.Clear();
            for (var source = Math.Max(y - _radius, 0); source <= Math.Min(y + _radius, height - 1); source++)
            {
                TensorPrimitives.MultiplyAdd(grid.Slice(source * width, width), _kernel[source - y + _radius], down, down);
            }

            var row = blurred.Slice(y * width, width);
            for (var tap = 0; tap < _kernel.Length; tap++)
            {
                TensorPrimitives.MultiplyAdd(padded.Span.Slice(tap, width), _kernel[tap], row, row);
            }
        }
    }
}
