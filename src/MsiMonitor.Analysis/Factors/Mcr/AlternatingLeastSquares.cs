using System.Numerics;
using System.Numerics.Tensors;
using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Analysis.Factors.Mcr;

/// <summary>
/// Fits D = CS' with both factors non-negative and the spectra of unit length. One pass over the data solves each tile's amounts and
/// gathers what the spectra need. The spectra carry momentum, which is dropped whenever the fit gets worse.
/// </summary>
internal sealed class AlternatingLeastSquares
{
    private const int MaxSteps = 1000;
    private const int Window = 10;
    private const int Sweeps = 3;
    private const int FinalSweeps = 50;

    /// <summary>It stops when ten steps lower the residual squares by less than this share.</summary>
    private const double Tolerance = 1e-4;

    private readonly TiledMatrix _data;
    private readonly TiledMatrix _amounts;
    private readonly Vector<float>[][] _products;
    private readonly Vector<float>[][] _grams;
    private readonly int _size;

    /// <summary>Component after component.</summary>
    private readonly float[] _spectra;

    private float[] _plain;

    private AlternatingLeastSquares(TiledMatrix data, int[] startRows)
    {
        (_data, _size, _amounts) = (data, startRows.Length, new TiledMatrix(data.Rows, startRows.Length));
        (_products, _grams) = (data.NewSums(_size * data.Columns), data.NewSums(_size * _size));
        _spectra = [.. startRows.SelectMany(row => Enumerable.Range(0, data.Columns).Select(i => data[row, i]))];
        Normalise(_spectra);
        _plain = [.. _spectra];
    }

    /// <summary>Starts from the spectra of some pixels. Returns the model and the sum of its squared residuals.</summary>
    public static (Factorisation Model, double Residual) Fit(
        TiledMatrix data, double totalSquares, int[] startRows, Action<double> progress, CancellationToken cancellation)
    {
        var als = new AlternatingLeastSquares(data, startRows);
        var (last, mark, streak) = (double.MaxValue, double.MaxValue, 0);
        for (var step = 1; step <= MaxSteps; step++)
        {
            var (products, gram, explained) = als.SolveAmounts(step == 1 ? FinalSweeps : Sweeps, cancellation);
            var residual = totalSquares - explained;
            (streak, last) = (residual < last ? streak + 1 : 0, residual);
            var hasSettled = step % Window == 0 && Math.Abs(mark - residual) <= (Tolerance * residual) + (1e-7 * totalSquares);
            mark = step % Window == 0 ? residual : mark;
            als.SolveSpectra(products, gram, momentum: hasSettled ? 0 : streak / (streak + 3f));
            progress(step / (step + 50.0));
            if (hasSettled)
            {
                break;
            }
        }

        var final = als.SolveAmounts(FinalSweeps, cancellation);
        double[][] spectra = [.. als._spectra.Chunk(data.Columns).Select(spectrum => Array.ConvertAll(spectrum, value => (double)value))];
        return (new Factorisation(spectra, als._amounts), Math.Max(0, totalSquares - final.Explained));
    }

    private Span<float> Spectrum(float[] spectra, int k) => spectra.AsSpan(k * _data.Columns, _data.Columns);

    private float[] Overlaps()
    {
        var overlaps = new float[_size * _size];
        for (var at = 0; at < overlaps.Length; at++)
        {
            overlaps[at] = TensorPrimitives.Dot(Spectrum(_spectra, at / _size), Spectrum(_spectra, at % _size));
        }

        return overlaps;
    }

    private static double Dot(double[] left, float[] right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Returns C'D, C'C, and Σ D² less the squared residuals.</summary>
    private (double[] Products, double[] Gram, double Explained) SolveAmounts(int sweeps, CancellationToken cancellation)
    {
        var overlaps = Overlaps();
        _data.ForEachPart(
            (part, first, end) =>
            {
                using var targets = new Scratch<float>(_amounts.Tile(0).Length);
                for (var tile = first; tile < end; tile++)
                {
                    var amounts = _amounts.Tile(tile);
                    TileKernels.Multiply(_data.Tile(tile), _spectra, targets.Span);
                    TileKernels.SolveNonNegative(amounts, targets.Span, overlaps, sweeps);
                    TileKernels.Accumulate(amounts, _data.Tile(tile), _products[part]);
                    TileKernels.Accumulate(amounts, amounts, _grams[part]);
                }
            },
            cancellation);
        var (products, gram) = (TileKernels.Drain(_products), TileKernels.Drain(_grams));
        return (products, gram, (2 * Dot(products, _spectra)) - Dot(gram, overlaps));
    }

    private void SolveSpectra(double[] products, double[] gram, float momentum)
    {
        // The same solver serves, with features in the place of pixels.
        var n = _data.Columns;
        var spectra = TiledMatrix.Of(n, _size, (i, k) => _spectra[(k * n) + i]);
        var targets = TiledMatrix.Of(n, _size, (i, k) => (float)products[(k * n) + i]);
        var overlaps = Array.ConvertAll(gram, value => (float)value);
        for (var tile = 0; tile < spectra.Tiles; tile++)
        {
            TileKernels.SolveNonNegative(spectra.Tile(tile), targets.Tile(tile), overlaps, 4 * Sweeps);
        }

        var plain = new float[_spectra.Length];
        for (var k = 0; k < _size; k++)
        {
            for (var i = 0; i < n; i++)
            {
                plain[(k * n) + i] = spectra[i, k];
            }

            // A component that no pixel uses keeps its spectrum, in case some come to.
            (TensorPrimitives.Norm(Spectrum(plain, k)) > 0 ? [] : Spectrum(_plain, k)).CopyTo(Spectrum(plain, k));
        }

        Normalise(plain);
        for (var at = 0; at < plain.Length; at++)
        {
            _spectra[at] = Math.Max(0, plain[at] + (momentum * (plain[at] - _plain[at])));
        }

        Normalise(_spectra);
        _plain = plain;
    }

    private void Normalise(float[] spectra)
    {
        for (var k = 0; k < _size; k++)
        {
            var spectrum = Spectrum(spectra, k);
            TensorPrimitives.Divide(spectrum, Math.Max(TensorPrimitives.Norm(spectrum), 1e-20f), spectrum);
        }
    }
}
