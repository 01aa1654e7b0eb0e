using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Spectra;
using Measures = System.Collections.Generic.Dictionary<string, double?>;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>Holds every candidate measure against rated pairs of images, and fits the composite to them.</summary>
internal static class Calibrator
{
    private const int FewestImages = 8;
    private const int FewestPairs = 20;

    /// <param name="source">Where the pairs came from, to be named if they cannot support a model.</param>
    /// <param name="load">Gives an image by its name. It is called once for each, and the image is not kept.</param>
    public static CalibrationResult Run(string source, IReadOnlyList<RatedPair> pairs, Func<string, IonImage> load)
    {
        var images = RatedPair.ImagesOf(pairs).ToDictionary(name => name, name => Measure(load(name)));
        var scorable = images.Where(image => QualityMeasures.Names.All(name => image.Value[name] is not null))
            .ToDictionary(image => image.Key, image => QualityMeasures.Names.Select(name => image.Value[name]!.Value).ToArray());
        var usable = pairs.Where(pair => scorable.ContainsKey(pair.Left) && scorable.ContainsKey(pair.Right)).ToList();
        var leftOut = scorable.Count == images.Count
            ? null
            : $"too small, constant or scattered to score: {string.Join(", ", images.Keys.Except(scorable.Keys))}";
        if (RatedPair.ImagesOf(usable).Count is var count && (count < FewestImages || usable.Count < FewestPairs))
        {
            var cause = $"a fit needs at least {FewestPairs} pairs among {FewestImages} images, and there are {usable.Count} among {count}";
            throw new UnusableInputException(source, leftOut is null ? cause : $"{cause}, without those {leftOut}");
        }

        var composite = new CompositeFit(scorable);
        if (composite.To(usable) is not ({ } model, var penalty))
        {
            throw new UnusableInputException(source, "no model can be fitted, since the ratings or the images do not differ");
        }

        var unseen = composite.CrossValidate(usable);
        return new CalibrationResult(
            images.Count,
            pairs.Count,
            KrippendorffAlpha.Of(pairs.Select(pair => pair.SingleRatings)),
            [.. Rank(images, pairs)],
            MeasureAgreement.Of("quality", usable, pair => unseen[pair]),
            MeasureAgreement.Of("quality", usable, pair => model.Of(scorable[pair.Right]) - model.Of(scorable[pair.Left])),
            penalty,
            model,
            leftOut is null ? [] : [$"Left out of the fit as {leftOut}."]);
    }

    private static Measures Measure(IonImage image)
    {
        var values = PaperMeasures.Of(image).ToDictionary(m => m.Name, m => double.IsFinite(m.Value) ? m.Value : (double?)null);
        values["spatialChaos"] = SpatialChaos.Of(image);
        values["levelSets"] = LevelSets.Of(image);
        values["moranI"] = MoransI.Of(image)?.I;
        var ours = QualityMeasures.Of(image, QualityMeasures.Names);
        foreach (var (index, name) in QualityMeasures.Names.Index())
        {
            values[name] = ours?[index];
        }

        return values;
    }

    // Rounding keeps a mean and its sum, whose correlations differ only in the last bits, in one order on every processor.
    private static IEnumerable<MeasureAgreement> Rank(Dictionary<string, Measures> images, IReadOnlyList<RatedPair> pairs) =>
        from name in images.Values.SelectMany(image => image.Keys).Distinct()
        let measure = MeasureAgreement.Of(
            name, pairs, pair => images[pair.Right].GetValueOrDefault(name) - images[pair.Left].GetValueOrDefault(name))
        orderby Math.Round(Math.Abs(measure.All?.R ?? 0), 9) descending
        select measure;
}
