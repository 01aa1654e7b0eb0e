namespace MsiMonitor.Analysis.Calibration;

/// <summary>Fits <c>quality</c>, choosing its measures and penalty by how well each choice predicts images that it has not seen.</summary>
/// <param name="measures">Each image's values, in the order of <see cref="QualityMeasures.Names"/>.</param>
internal sealed class CompositeFit(IReadOnlyDictionary<string, double[]> measures)
{
    private const int OuterGroups = 10;
    private const int InnerGroups = 6;

    private static readonly (int[] Columns, double Penalty)[] Choices =
        [.. from set in QualityMeasures.Sets from penalty in new[] { 0.01, 0.03, 0.1, 0.3, 1 } select (set, penalty)];

    /// <summary>The model is null if the ratings or the images do not differ.</summary>
    public (QualityModel? Model, double Penalty) To(IReadOnlyList<RatedPair> pairs)
    {
        var errors = new double[Choices.Length];
        foreach (var (training, unseen) in Folds(pairs, InnerGroups))
        {
            var regression = new RidgeRegression(training, measures);
            foreach (var (index, choice) in Choices.Index())
            {
                var model = regression.Fit(choice.Columns, choice.Penalty);
                errors[index] += unseen.Sum(pair => Math.Pow(pair.Rating - (Predict(model, pair) ?? 0), 2));
            }
        }

        var (columns, penalty) = Choices[Array.IndexOf(errors, errors.Min())];
        return (new RidgeRegression(pairs, measures).Fit(columns, penalty), penalty);
    }

    /// <summary>
    /// Each pair's rating as predicted by a model that saw neither of its images, not even when its measures and penalty were chosen.
    /// Null where no such model could be fitted.
    /// </summary>
    public Dictionary<RatedPair, double?> CrossValidate(IReadOnlyList<RatedPair> pairs) =>
        (from fold in Folds(pairs, OuterGroups)
         let model = To(fold.Training).Model
         from pair in fold.Unseen.Distinct()
         select (pair, Predict(model, pair))).ToDictionary();

    // Pairs share images, so leaving out pairs would leak. The images are dealt into groups, and a pair is predicted by the model
    // fitted without the groups of both its images.
    private static IEnumerable<(RatedPair[] Training, RatedPair[] Unseen)> Folds(IReadOnlyList<RatedPair> pairs, int groups)
    {
        var groupBit = RatedPair.ImagesOf(pairs).Index().ToDictionary(image => image.Item, image => 1 << (image.Index % groups));
        var folds = pairs.ToLookup(pair => groupBit[pair.Left] | groupBit[pair.Right]);
        return from fold in folds
               select (folds.Where(other => (other.Key & fold.Key) == 0).SelectMany(other => other).ToArray(), fold.ToArray());
    }

    private double? Predict(QualityModel? model, RatedPair pair) =>
        model?.ToRating(model.Of(measures[pair.Right]) - model.Of(measures[pair.Left]));
}
