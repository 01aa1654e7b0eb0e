using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>
/// Fits H ~ Poisson(QP) by expectation maximisation, in one pass over the data for each step. Steps carry momentum, which is dropped
/// whenever the likelihood falls; that reaches the optimum of plain EM in a fraction of the steps.
/// </summary>
internal sealed class PoissonEm
{
    /// <summary>Keeps a value revivable, and products of two out of the slow subnormal range. A pixel's total is about 1.</summary>
    public const float Floor = 1e-12f;

    private const int MaxSteps = 3000;
    private const int Window = 20;

    /// <summary>The deviance costs a quarter of a step, so only some steps measure it.</summary>
    private const int StepsPerMeasure = 4;

    /// <summary>Momentum may shrink a value to this share of its plain update, and no further.</summary>
    private const float Brake = 0.25f;

    /// <summary>Nor may it push a value below this, since from much further down it would take thousands of steps to recover.</summary>
    private const float Shallow = 1e-4f;

    private readonly TiledMatrix _counts;
    private readonly TiledMatrix _amounts;
    private readonly TiledMatrix _lastAmounts;
    private readonly double[][] _spectra;
    private readonly double[][] _lastSpectra;
    private readonly float[] _byComponent;
    private readonly float[] _byFeature;
    private readonly Vector<float>[][]? _sums;
    private readonly double[] _deviances;

    private PoissonEm(TiledMatrix counts, Factorisation model, bool fitsSpectra)
    {
        (_counts, _amounts, _spectra) = (counts, model.Amounts, model.Spectra);
        (_lastAmounts, _lastSpectra) = (_amounts.Clone(), [.. _spectra.Select(spectrum => spectrum.ToArray())]);
        var size = model.Components * counts.Columns;
        (_byComponent, _byFeature, _deviances) = (new float[size], new float[size], new double[counts.Parts]);
        _sums = fitsSpectra ? counts.NewSums(size) : null;
    }

    /// <summary>Improves <paramref name="model"/> in place, and returns half its deviance.</summary>
    /// <param name="tolerance">It stops when 20 steps lower the deviance by less than this share.</param>
    public static double Fit(TiledMatrix counts, Factorisation model, bool fitsSpectra, double tolerance, CancellationToken cancellation)
    {
        var em = new PoissonEm(counts, model, fitsSpectra);
        var (last, mark, streak) = (double.MaxValue, double.MaxValue, -1);
        for (var step = 1; step <= MaxSteps; step++)
        {
            if (em.Step(++streak / (streak + 3f), isMeasured: step % StepsPerMeasure == 0, cancellation) is not { } deviance)
            {
                continue;
            }

            (streak, last) = (deviance < last ? streak : -1, deviance);
            if (step % Window == 0)
            {
                // A higher deviance than before is momentum overshooting, and no sign of the end.
                if (Math.Abs(mark - deviance) <= tolerance * deviance || deviance <= 1e-7 * counts.Rows)
                {
                    break;
                }

                mark = deviance;
            }
        }

        return em.Step(0, isMeasured: true, cancellation)!.Value;
    }

    /// <summary>Fits the amounts of given spectra, starting from equal shares.</summary>
    public static Factorisation FitAmounts(TiledMatrix counts, double[][] spectra, CancellationToken cancellation)
    {
        var model = new Factorisation(spectra, TiledMatrix.Of(counts.Rows, spectra.Length, (_, _) => 1));
        Fit(counts, model, fitsSpectra: false, 1e-6, cancellation);
        return model;
    }

    /// <summary>Turns the model M into H / M, and returns the sum of H log(H / M) - H + M if that is asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Compare(Span<Vector<float>> counts, Span<Vector<float>> model, bool isMeasured)
    {
        var (sum, least) = (Vector<float>.Zero, new Vector<float>(Floor * Floor));
        for (var i = 0; i < counts.Length; i++)
        {
            var (h, m) = (counts[i], model[i] + least);
            var ratio = model[i] = h / m;
            if (isMeasured)
            {
                sum += (h * Logarithm(ratio + least)) + (m - h);
            }
        }

        return Vector.Sum(sum);
    }

    /// <summary>For positive normal numbers only, which spares it the special cases of Vector.Log. Its error is under 3e-7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Logarithm(Vector<float> x)
    {
        // x = 2^e m with m between 1/√2 and √2, and log m = 2 atanh((m - 1) / (m + 1)).
        var exponent = (Vector.AsVectorInt32(x) - new Vector<int>(0x3F3504F3)) >> 23;
        var m = Vector.AsVectorSingle(Vector.AsVectorInt32(x) - (exponent << 23));
        var s = (m - Vector<float>.One) / (m + Vector<float>.One);
        var z = s * s;
        var series = new Vector<float>(2) + (z * (new Vector<float>(2f / 3) + (z * (new Vector<float>(0.4f) + (z * (2f / 7))))));
        return (Vector.ConvertToSingle(exponent) * 0.6931472f) + (s * series);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Update(Span<Vector<float>> amounts, Span<Vector<float>> last, Span<Vector<float>> factors, float momentum)
    {
        for (var i = 0; i < amounts.Length; i++)
        {
            var plain = Vector.MaxNative(amounts[i] * factors[i], new Vector<float>(Floor));
            var least = Vector.MaxNative(Brake * plain, Vector.MinNative(plain, new Vector<float>(Shallow)));
            (amounts[i], last[i]) = (Vector.MaxNative(plain + (momentum * (plain - last[i])), least), plain);
        }
    }

    /// <summary>Returns half the deviance from before the step.</summary>
    private double? Step(float momentum, bool isMeasured, CancellationToken cancellation)
    {
        for (var k = 0; k < _spectra.Length; k++)
        {
            for (var i = 0; i < _counts.Columns; i++)
            {
                _byComponent[(k * _counts.Columns) + i] = _byFeature[(i * _spectra.Length) + k] = (float)Math.Max(_spectra[k][i], Floor);
            }
        }

        _counts.ForEachPart((part, first, end) => _deviances[part] = Pass(part, first, end, momentum, isMeasured), cancellation);
        if (_sums is not null)
        {
            UpdateSpectra(TileKernels.Drain(_sums), momentum);
        }

        return isMeasured ? _deviances.Sum() : null;
    }

    private double Pass(int part, int first, int end, float momentum, bool isMeasured)
    {
        using var ratios = new Scratch<float>(_counts.Tile(0).Length);
        using var factors = new Scratch<float>(_amounts.Tile(0).Length);
        var deviance = 0.0;
        for (var tile = first; tile < end; tile++)
        {
            var amounts = _amounts.Tile(tile);
            TileKernels.Multiply(amounts, _byFeature, ratios.Span);
            deviance += Compare(_counts.Tile(tile).AsVectors(), ratios.Span.AsVectors(), isMeasured);
            TileKernels.Multiply(ratios.Span, _byComponent, factors.Span);
            if (_sums is not null)
            {
                TileKernels.Accumulate(amounts, ratios.Span, _sums[part]);
            }

            Update(amounts.AsVectors(), _lastAmounts.Tile(tile).AsVectors(), factors.Span.AsVectors(), momentum);
        }

        return deviance;
    }

    private void UpdateSpectra(double[] factors, float momentum)
    {
        for (var k = 0; k < _spectra.Length; k++)
        {
            var (spectrum, last, total, pushed) = (_spectra[k], _lastSpectra[k], 0.0, 0.0);
            for (var i = 0; i < spectrum.Length; i++)
            {
                total += spectrum[i] = Math.Max(spectrum[i], Floor) * factors[(k * spectrum.Length) + i];
            }

            for (var i = 0; i < spectrum.Length; i++)
            {
                var plain = spectrum[i] / total;
                var least = Math.Max(Brake * plain, Math.Min(plain, Shallow));
                (spectrum[i], last[i]) = (Math.Max(plain + (momentum * (plain - last[i])), least), plain);
                pushed += spectrum[i];
            }

            TensorPrimitives.Divide<double>(spectrum, pushed, spectrum);
        }
    }
}
