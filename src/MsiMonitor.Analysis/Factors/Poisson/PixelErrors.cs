using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>Each pixel's errors and goodness of fit under a linear Poisson model. NaN is what cannot be computed.</summary>
/// <param name="Deviations">The amounts' standard deviations, in the amounts' unit.</param>
/// <param name="Freedom">The effective degrees of freedom.</param>
internal sealed record PixelErrors(TiledMatrix Deviations, double[] Chi2, double[] Freedom, double[] P)
{
    /// <param name="scale">The value of one count.</param>
    /// <param name="trainedCounts">How many counts each spectrum was learned from; infinite for an exact one.</param>
    public static PixelErrors Of(
        TiledMatrix values, Factorisation model, double scale, double[] trainedCounts, CancellationToken cancellation)
    {
        var rows = values.Rows;
        var errors = new PixelErrors(new(rows, model.Components), new double[rows], new double[rows], new double[rows]);
        values.ForEachPart(
            (_, first, end) =>
            {
                var solver = new Solver(values, model, scale, trainedCounts, errors);
                for (var row = first * TiledMatrix.TileRows; row < Math.Min(values.Rows, end * TiledMatrix.TileRows); row += Lanes.Count)
                {
                    solver.Solve(row);
                }
            },
            cancellation);
        return errors;
    }

    /// <summary>Works on eight pixels at a time, in counts and in double precision, since near-equal spectra cost many digits.</summary>
    private sealed class Solver(TiledMatrix values, Factorisation model, double scale, double[] trainedCounts, PixelErrors errors)
    {
        private readonly int _size = model.Components;
        private readonly double[][] _byFeature = [.. model.Spectra[0].Select((_, i) => Array.ConvertAll(model.Spectra, p => p[i]))];
        private readonly Lanes[] _amounts = new Lanes[model.Components];
        private readonly Lanes[] _matrix = new Lanes[model.Components * model.Components];
        private readonly Lanes[] _leverage = new Lanes[model.Components * model.Components];
        private readonly Lanes[] _diagonal = new Lanes[model.Components];

        public void Solve(int row)
        {
            for (var k = 0; k < _size; k++)
            {
                _amounts[k] = Load(model.Amounts, row, k);
            }

            var (chi2, freedom) = Gather(row);
            Invert();

            // Σ u / (1/4 + v) is the trace of the covariance times Σ g g' / (1/4 + v), whose lower triangle is stored.
            for (var a = 0; a < _size; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    freedom -= (a == b ? 1 : 2) * _matrix[(a * _size) + b] * _leverage[(a * _size) + b];
                }
            }

            for (var lane = 0; lane < Math.Min(Lanes.Count, values.Rows - row); lane++)
            {
                Store(row + lane, lane, chi2[lane], freedom[lane]);
            }
        }

        private Lanes Load(TiledMatrix matrix, int row, int column) =>
            Vector512.WidenLower(Vector256.LoadUnsafe(ref matrix[row, column]).ToVector512()) / scale;

        /// <summary>Sums the inverse covariance H P P' / M², the leverage, χ² and the number of populated bins.</summary>
        private (Lanes Chi2, Lanes Bins) Gather(int row)
        {
            Array.Clear(_matrix);
            Array.Clear(_leverage);
            var (chi2, bins) = (Lanes.Zero, Lanes.Zero);
            for (var i = 0; i < _byFeature.Length; i++)
            {
                var (p, h, m, trained) = (_byFeature[i], Load(values, row, i), Vector512.Create(1e-30), Lanes.Zero);
                for (var k = 0; k < p.Length; k++)
                {
                    (m, trained) = (m + (_amounts[k] * p[k]), trained + (_amounts[k] * _amounts[k] * (p[k] / trainedCounts[k])));
                }

                var isPopulated = Vector512.GreaterThan(h, default);
                var weight = isPopulated & (Lanes.One / (Vector512.Create(0.25) + (trained / (4 * m))));
                var difference = Vector512.Sqrt(h) - Vector512.Sqrt(m);
                (chi2, bins) = (chi2 + (weight * difference * difference), bins + (isPopulated & Lanes.One));
                AddOuter(p, h / (m * m), weight / (4 * m));
            }

            return (chi2, bins);
        }

        private void AddOuter(double[] p, Lanes information, Lanes leverage)
        {
            for (var a = 0; a < p.Length; a++)
            {
                Span<Lanes> first = _matrix.AsSpan(a * _size, a + 1), second = _leverage.AsSpan(a * _size, a + 1);
                var (x, y) = (information * p[a], leverage * p[a]);
                for (var b = 0; b < first.Length; b++)
                {
                    (first[b], second[b]) = (first[b] + (x * p[b]), second[b] + (y * p[b]));
                }
            }
        }

        /// <summary>Gauss-Jordan elimination in place. A component that the populated bins cannot tell from the others drops out.</summary>
        private void Invert()
        {
            for (var a = 0; a < _size; a++)
            {
                _diagonal[a] = _matrix[(a * _size) + a];
                for (var b = 0; b < a; b++)
                {
                    _matrix[(b * _size) + a] = _matrix[(a * _size) + b];
                }
            }

            for (var k = 0; k < _size; k++)
            {
                var pivots = _matrix.AsSpan(k * _size, _size);
                var inverse = Vector512.GreaterThan(pivots[k], 1e-11 * _diagonal[k]) & (Lanes.One / pivots[k]);
                pivots[k] = Lanes.One;
                foreach (ref var value in pivots)
                {
                    value *= inverse;
                }

                for (var a = 0; a < _size; a++)
                {
                    var row = _matrix.AsSpan(a * _size, a == k ? 0 : _size);
                    var factor = _matrix[(a * _size) + k];
                    for (var b = 0; b < row.Length; b++)
                    {
                        row[b] = (b == k ? default : row[b]) - (factor * pivots[b]);
                    }
                }
            }
        }

        private void Store(int row, int lane, double chi2, double freedom)
        {
            // With no more peaks than components, a pixel fits exactly and its errors mean nothing.
            var isTestable = freedom >= 0.5 && double.IsFinite(chi2);
            for (var k = 0; k < _size; k++)
            {
                var variance = _matrix[(k * _size) + k][lane];
                errors.Deviations[row, k] = isTestable && variance > 0 ? (float)(scale * Math.Sqrt(variance)) : float.NaN;
            }

            (errors.Chi2[row], errors.Freedom[row], errors.P[row]) = isTestable
                ? (chi2, freedom, SpecialFunctions.GammaUpperRegularized(freedom / 2, chi2 / 2))
                : (double.NaN, double.NaN, double.NaN);
        }
    }
}
