using MathNet.Numerics.LinearAlgebra;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>
/// Ridge regression of ratings on the pairs' differences in some of the <see cref="QualityMeasures"/>. There is no intercept:
/// swapping left and right must only change a prediction's sign.
/// </summary>
internal sealed class RidgeRegression
{
    private const double RangeMargin = 0.25;

    private readonly double[][] _images;
    private readonly double[,] _products = new double[QualityMeasures.Names.Length, QualityMeasures.Names.Length];
    private readonly double[] _withRating = new double[QualityMeasures.Names.Length];

    /// <summary>Sums the normal equations of all the measures, once for every choice among them.</summary>
    /// <param name="measures">Each image's values, in the order of <see cref="QualityMeasures.Names"/>.</param>
    public RidgeRegression(IReadOnlyList<RatedPair> pairs, IReadOnlyDictionary<string, double[]> measures)
    {
        _images = [.. RatedPair.ImagesOf(pairs).Select(image => measures[image])];
        foreach (var pair in pairs)
        {
            var (left, right) = (measures[pair.Left], measures[pair.Right]);
            for (var i = 0; i < left.Length; i++)
            {
                _withRating[i] += (right[i] - left[i]) * pair.Rating;
                for (var j = 0; j < left.Length; j++)
                {
                    _products[i, j] += (right[i] - left[i]) * (right[j] - left[j]);
                }
            }
        }
    }

    /// <summary>Null if there are no pairs, or the fit cannot tell their images apart.</summary>
    /// <param name="columns">The measures to weigh, as indices into <see cref="QualityMeasures.Names"/>.</param>
    /// <param name="penalty">The cost of a squared weight beside the mean squared error, for differences of unit mean square.</param>
    public QualityModel? Fit(int[] columns, double penalty)
    {
        if (_images.Length == 0)
        {
            return null;
        }

        // Scaling a column to unit mean square is the same as scaling its penalty by its sum of squares.
        double Penalised(double squares) => squares > 0 ? squares * (1 + penalty) : 1;
        var normal = Matrix<double>.Build.Dense(columns.Length, columns.Length, (i, j) =>
            i == j ? Penalised(_products[columns[i], columns[i]]) : _products[columns[i], columns[j]]);
        var weights = normal.LU().Solve(Vector<double>.Build.Dense(columns.Length, i => _withRating[columns[i]]));
        return QualityModel.Spanning([.. columns.Zip(weights, Term)], _images);
    }

    // Every measure grows with structure, so a negative weight is a correction, such as for speckle, that the ratings support only
    // near the rated images. Unbounded, it would count heavily against clean fine structure.
    private QualityTerm Term(int column, double weight)
    {
        var term = new QualityTerm(QualityMeasures.Names[column], weight);
        var (lowest, highest) = (_images.Min(image => image[column]), _images.Max(image => image[column]));
        var margin = RangeMargin * (highest - lowest);
        return weight >= 0 ? term : term with { Minimum = lowest - margin, Maximum = highest + margin };
    }
}
