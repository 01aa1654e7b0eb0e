using System.Numerics.Tensors;

namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>Learns the spectra of a linear Poisson model (Tar et al. 2020): restarts, the order, and MAX SEP.</summary>
internal sealed class PoissonTrainer(FactorInput input, PoissonOptions options, Action<double> progress, CancellationToken cancellation)
{
    /// <summary>The curve has levelled off where neither of the next two orders lowers it by this share each.</summary>
    private const double Level = 0.03;

    // Enough to rank restarts and orders, and enough for the model that is kept.
    private const double Rough = 1e-3;
    private const double Fine = 1e-4;

    private readonly List<OrderPoint> _curve = [];

    public IReadOnlyList<OrderPoint> Curve => _curve;

    /// <summary>False if the order is only the highest that was tried.</summary>
    public bool HasLevelled { get; private set; } = true;

    /// <summary>In the input's unit.</summary>
    public Factorisation Train()
    {
        var model = options.Components is { } order ? BestOfRestarts(input.Require(order), progress) : ChooseOrder();
        Separate(model);
        PoissonEm.Fit(input.Values, model, fitsSpectra: true, Fine, cancellation);
        return model;
    }

    /// <summary>MAX SEP: takes out of each spectrum as much of each other as leaves it non-negative. The amounts make up for it.</summary>
    public static void Separate(Factorisation model)
    {
        var (spectra, amounts) = (model.Spectra, model.Amounts);
        for (var a = 0; a < spectra.Length; a++)
        {
            for (var b = 0; b < spectra.Length; b++)
            {
                // Features that neither really has say nothing, and a spectrum that is all but the other would vanish.
                var share = spectra[a].Zip(spectra[b]).Where(pair => pair.Second > 1e-7).Min(pair => pair.First / pair.Second);
                if (a != b && share is > 1e-6 and < 0.999)
                {
                    TensorPrimitives.MultiplyAdd<double>(spectra[b], -share, spectra[a], spectra[a]);
                    TensorPrimitives.Max<double>(spectra[a], 0, spectra[a]);
                    TensorPrimitives.Divide<double>(spectra[a], spectra[a].Sum(), spectra[a]);
                    for (var row = 0; row < amounts.Rows; row++)
                    {
                        amounts[row, b] += (float)share * amounts[row, a];
                        amounts[row, a] *= (float)(1 - share);
                    }
                }
            }
        }
    }

    private Factorisation ChooseOrder()
    {
        var (highest, models) = (Math.Min(options.MaxComponents, input.Rank), new List<Factorisation>());
        for (var order = 1; order <= highest && (options.TriesEveryOrder || Levelled() is null); order++)
        {
            var model = BestOfRestarts(order, share => progress(Math.Pow((order - 1 + share) / highest, 2)));
            if (Misfit.Of(input.Values, model, spectraAreFitted: true) is not { } misfit)
            {
                break;
            }

            models.Add(model);
            _curve.Add(new OrderPoint(order, misfit * input.Unit));
        }

        HasLevelled = Levelled() is not null;
        return models.Count == 0 ? BestOfRestarts(1, progress) : models[Levelled() ?? ^1];
    }

    private int? Levelled()
    {
        // A component that fits only noise takes its largest singular value, and so lowers χ²/df by about 2 / √bins.
        var level = Math.Clamp(3 / Math.Sqrt((double)input.Values.Rows * input.Values.Columns), Level, 0.5);
        bool IsFlat(int at, int ahead) => _curve[at + ahead].Chi2PerDf >= Math.Pow(1 - level, ahead) * _curve[at].Chi2PerDf;

        // Data without noise never level off, but reach the rounding error.
        bool IsExact(int at) => _curve[at].Chi2PerDf < 1e-7 * input.Unit;

        return Enumerable.Range(0, _curve.Count).Cast<int?>()
            .FirstOrDefault(at => IsExact(at!.Value) || (at + 2 < _curve.Count && IsFlat(at.Value, 1) && IsFlat(at.Value, 2)));
    }

    private Factorisation BestOfRestarts(int order, Action<double> report)
    {
        var (best, lowest) = (default(Factorisation), double.MaxValue);
        for (var restart = 0; restart < (order == 1 ? 1 : options.Restarts); restart++)
        {
            var model = Start(order, new Random(unchecked((options.Seed * 1_000_003) + (order * 1009) + restart)));
            var deviance = PoissonEm.Fit(input.Values, model, fitsSpectra: true, Rough, cancellation);
            (best, lowest) = deviance < lowest ? (model, deviance) : (best, lowest);
            report((restart + 1.0) / options.Restarts);
        }

        return best!;
    }

    /// <summary>Each spectrum starts as a few random pixels, which sets the components apart sooner than random numbers would.</summary>
    private Factorisation Start(int order, Random random)
    {
        var counts = input.Values;
        double[] Draw()
        {
            int[] rows = [random.Next(counts.Rows), random.Next(counts.Rows)];
            double[] spectrum =
            [
                .. Enumerable.Range(0, counts.Columns)
                    .Select(i => rows.Sum(row => counts[row, i]) + (random.NextDouble() / counts.Columns)),
            ];
            TensorPrimitives.Divide<double>(spectrum, spectrum.Sum(), spectrum);
            return spectrum;
        }

        return new([.. Enumerable.Range(0, order).Select(_ => Draw())], TiledMatrix.Of(counts.Rows, order, (_, _) => 1f / order));
    }
}
