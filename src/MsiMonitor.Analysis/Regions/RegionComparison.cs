using MathNet.Numerics.Statistics;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Regions.Car;
using MsiMonitor.Analysis.Regions.Field;

namespace MsiMonitor.Analysis.Regions;

/// <summary>The workflow of Cassese et al. 2016, with Student's t-test and the calibrated test beside it.</summary>
internal sealed class RegionComparison
{
    private const double CalibratedShareOfWork = 0.5;

    private readonly RegionSample _sample;
    private readonly ComparisonOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly List<CarFit?[]> _fits = [];
    private readonly List<DistanceStep> _steps = [];

    private RegionComparison(RegionSample sample, ComparisonOptions options, CancellationToken cancellation) =>
        (_sample, _options, _cancellation) = (sample, options, cancellation);

    /// <exception cref="Spectra.UnusableInputException">Fewer than two regions have enough pixels.</exception>
    public static ComparisonResult Run(
        FeatureTable table,
        RegionMap regions,
        ComparisonOptions options,
        Action<double>? progress = null,
        CancellationToken cancellation = default) =>
        new RegionComparison(new RegionSample(table, regions, options), options, cancellation).Run(table.Mz, progress ?? (_ => { }));

    private static Discoveries Count(FeatureComparison[] features)
    {
        var byT = Array.FindAll(features, feature => feature.TTestQ <= PValues.Level);
        return new Discoveries(
            features.Count(feature => feature.Outcome != FeatureOutcome.Constant),
            byT.Length,
            features.Count(feature => feature.CarQ <= PValues.Level),
            features.Count(feature => feature.CalibratedQ <= PValues.Level),
            byT.Count(feature => !(feature.CarQ <= PValues.Level)),
            byT.Count(feature => !(feature.CalibratedQ <= PValues.Level)));
    }

    private static FeatureComparison[] Adjust(FeatureComparison[] features)
    {
        double?[] Q(Func<FeatureComparison, double?> p) => PValues.Adjust([.. features.Select(p)]);

        var (t, car, calibrated) = (Q(feature => feature.TTestP), Q(feature => feature.CarP), Q(feature => feature.CalibratedP));
        return [.. features.Select((feature, i) => feature with { TTestQ = t[i], CarQ = car[i], CalibratedQ = calibrated[i] })];
    }

    private ComparisonResult Run(double[] mz, Action<double> progress)
    {
        var field = new FieldModel(_sample, _options.Seed, _cancellation);
        var calibrated = ForEachFeature(field.Fit, share => progress(CalibratedShareOfWork * share));
        var plain = ForEachFeature(Student);
        var usable = GrowDistance(share => progress(double.Lerp(CalibratedShareOfWork, 1, share)));
        var features = Adjust(
            [.. mz.Select((mass, i) => Describe(mass, plain[i], [.. _fits.Select(fits => fits[i])], usable, calibrated[i]))]);
        NoteOutcomes(features);
        return new ComparisonResult(
            [.. _sample.Regions.Select(region => new RegionSize(region.Name, region.Pixels))],
            _steps[usable - 1].Distance,
            _steps,
            Count(features),
            features,
            _sample.Notes);
    }

    /// <summary>Returns how many of the fitted distances count: the last does not if it only showed that nothing changes.</summary>
    private int GrowDistance(Action<double> progress)
    {
        var last = _options.Distance ?? _options.MaxDistance;
        for (var distance = _options.Distance ?? 1; distance <= last; distance++)
        {
            var model = new CarModel(_sample, distance, _options, _cancellation);
            if (_fits.Count == 0 && model.IsolatedPixels is > 0 and var isolated)
            {
                _sample.Notes.Add($"{isolated} pixels have no neighbour in their region within {distance}; CAR takes them as independent.");
            }

            _fits.Add(ForEachFeature(model.Fit));
            _steps.Add(Summarise(distance));
            progress((double)distance / last);
            if (_options.StopsEarly && _steps[^1] is { PairedTP: > PValues.Level, McNemarP: > PValues.Level })
            {
                return _steps.Count - 1;
            }
        }

        if (_options is { StopsEarly: true, Distance: null })
        {
            _sample.Notes.Add($"CAR's p-values had not settled at the largest distance allowed, {last}.");
        }

        return _steps.Count;
    }

    private DistanceStep Summarise(int distance)
    {
        var fits = _fits[^1].OfType<CarFit>().ToArray();
        var pairs = _fits.Count < 2 ? null : _fits[^2].OfType<CarFit>().Zip(fits, (before, after) => (before.P, after.P)).ToArray();
        return new DistanceStep(
            distance,
            fits.Count(fit => fit.P <= PValues.Level),
            pairs is null ? null : PValues.PairedT(pairs),
            pairs is null ? null : PValues.McNemar(pairs),
            fits.Length == 0 ? 0 : fits.Select(fit => fit.AicError).Median());
    }

    private T[] ForEachFeature<T>(Func<FeatureBlock, T[]> fit, Action<double>? progress = null)
    {
        var (blocks, done) = (new T[_sample.Blocks][], 0);
        var parallel = new ParallelOptions { CancellationToken = _cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, blocks.Length, parallel, i =>
        {
            blocks[i] = fit(_sample.Block(i));
            progress?.Invoke((double)Interlocked.Increment(ref done) / blocks.Length);
        });
        return [.. blocks.SelectMany(block => block).Take(_sample.Features)];
    }

    /// <summary>With more than two regions, Student's test becomes the one-way analysis of variance.</summary>
    private RegionMeans[] Student(FeatureBlock block)
    {
        var freedom = _sample.Pixels.Length - _sample.Regions.Count;
        return
        [
            .. Enumerable.Range(0, FeatureBlock.Lanes).Select(lane => RegionMeans.Independent(
                block.MeansOf(lane), [.. _sample.Regions.Select(region => block.Squares[lane] / freedom / region.Pixels)], freedom)),
        ];
    }

    private FeatureComparison Describe(double mz, RegionMeans plain, CarFit?[] byDistance, int usable, RegionMeans? calibrated)
    {
        if (byDistance.OfType<CarFit>().ToArray() is not [_, ..] fits)
        {
            return new FeatureComparison(mz, FeatureOutcome.Constant, plain.Means);
        }

        var car = _options.ChoosesByAic ? fits.Take(usable).MinBy(fit => fit.Aic)! : fits[usable - 1];
        var isPair = _sample.Regions.Count == 2;
        return new FeatureComparison(mz, car.IsAtBound ? FeatureOutcome.LambdaAtBound : FeatureOutcome.Fitted, plain.Means)
        {
            TTestP = plain.P,
            Distance = car.Distance,
            Lambda = car.Lambda,
            Effect = isPair ? car.Means.Effect(0, 1) : null,
            StandardError = isPair ? car.Means.StandardError(0, 1) : null,
            Aic = car.Aic,
            CarP = car.P,
            CalibratedEffect = isPair ? calibrated?.Effect(0, 1) : null,
            CalibratedStandardError = isPair ? calibrated?.StandardError(0, 1) : null,
            CalibratedP = calibrated?.P,
            CarPByDistance = [.. fits.Select(fit => fit.P)],
            Contrasts = isPair ? [] : [.. Contrasts(car.Means, calibrated)],
        };
    }

    private IEnumerable<Contrast> Contrasts(RegionMeans car, RegionMeans? calibrated) =>
        from b in Enumerable.Range(0, _sample.Regions.Count)
        from a in Enumerable.Range(0, b)
        select new Contrast(
            _sample.Regions[a].Name,
            _sample.Regions[b].Name,
            car.Effect(a, b),
            car.StandardError(a, b),
            car.PairP(a, b),
            calibrated?.Effect(a, b),
            calibrated?.PairP(a, b));

    private void NoteOutcomes(FeatureComparison[] features)
    {
        if (features.Count(feature => feature.Outcome == FeatureOutcome.Constant) is > 0 and var constant)
        {
            _sample.Notes.Add($"{constant} features do not vary within the regions, and are not tested.");
        }

        if (features.Count(feature => feature.Outcome == FeatureOutcome.LambdaAtBound) is > 0 and var atBound)
        {
            _sample.Notes.Add($"For {atBound} features CAR's λ lies at its bound, so their CAR p-values are not to be used.");
        }
    }
}
