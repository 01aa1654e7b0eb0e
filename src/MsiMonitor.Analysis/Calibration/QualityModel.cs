using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>The composite score <c>quality</c>: a weighted sum of measures, in the raters' units, mapped onto 0 to 100.</summary>
/// <remarks>
/// The ratings say nothing of images unlike the rated ones, where the sum can take any order. So the score is held between a floor and
/// a ceiling that are both proportional to <see cref="Spatial.Coherence"/>: noise gets 0, and whatever the weights, an image
/// outranks any that has under a quarter of its coherence.
/// </remarks>
/// <param name="WorstRated">The sum that becomes 25: the lowest among the rated images, unless that image is noise.</param>
/// <param name="BestRated">The highest sum among them, which becomes 75.</param>
/// <param name="FloorSlope">The floor's points for a coherence of 1. A model of format 1 has none, and neither floor nor ceiling.</param>
internal sealed record QualityModel(IReadOnlyList<QualityTerm> Terms, double WorstRated, double BestRated, double? FloorSlope = null)
{
    private const double CeilingOverFloor = 4;

    private const double RatedPoints = 50;

    // The scale is straight from 10 to 90, so that differences stay proportional to ratings a little beyond the rated images.
    private const double TailPoints = 10;
    private const double SteepestFloor = 100 - TailPoints;

    /// <summary>Fitted to the expert ratings of Palmer et al. 2015.</summary>
    public static QualityModel Default => field ??= QualityModelFile.ReadShipped();

    /// <exception cref="UnusableInputException">The file cannot be read, or is not a model.</exception>
    public static QualityModel Load(string path) => QualityModelFile.Read(path);

    /// <summary>Null if one of the measures cannot be computed.</summary>
    public double? Of(IonImage image)
    {
        var weighed = Terms.Select(term => term.Measure);
        return QualityMeasures.Of(image, [.. FloorSlope is null ? weighed : weighed.Append(QualityMeasures.CoherenceName)]) is { } measures
            ? Of(measures)
            : null;
    }

    /// <summary>The score of an image whose measures are already known, in the order of <see cref="QualityMeasures.Names"/>.</summary>
    public double Of(double[] measures) => FloorSlope * CoherenceIn(measures) is { } floor
        ? Math.Clamp(Unbounded(measures), floor, CeilingOverFloor * floor)
        : Unbounded(measures);

    /// <summary>Lays the scale over the rated images, with the steepest floor that lifts none of them. Null if all have one sum.</summary>
    public static QualityModel? Spanning(IReadOnlyList<QualityTerm> terms, IReadOnlyList<double[]> rated)
    {
        var worst = rated.MinBy(image => Sum(terms, image))!;
        var (lowest, highest) = (Sum(terms, worst), rated.Max(image => Sum(terms, image)));
        if (!(highest > lowest))
        {
            return null;
        }

        // Where the worst image is noise, the ceiling will take it below 25. The scale is stretched to match, so as to stay straight.
        var shortfall = Math.Max(0, 25 - (CeilingOverFloor * SteepestFloor * CoherenceIn(worst)));
        var model = new QualityModel(terms, lowest + ((highest - lowest) * shortfall / (RatedPoints + shortfall)), highest);
        return model with { FloorSlope = Math.Min(SteepestFloor, rated.Min(image => model.Unbounded(image) / CoherenceIn(image))) };
    }

    /// <summary>The rating that a difference of so many points predicts.</summary>
    public double ToRating(double points) => points * (BestRated - WorstRated) / RatedPoints;

    private static double CoherenceIn(double[] measures) => measures[^1];

    private static double Sum(IReadOnlyList<QualityTerm> terms, double[] measures) =>
        terms.Sum(term => term.Of(measures[QualityMeasures.Names.IndexOf(term.Measure)]));

    private double Unbounded(double[] measures) => ToPoints(Sum(Terms, measures));

    // Each tail is a hyperbola that leaves the straight part at its slope, and never quite reaches the end: any two sums stay in order.
    private double ToPoints(double sum)
    {
        var fromMiddle = RatedPoints * (((sum - WorstRated) / (BestRated - WorstRated)) - 0.5);
        var beyond = Math.Abs(fromMiddle) - (50 - TailPoints);
        return 50 + (beyond <= 0 ? fromMiddle : Math.CopySign(50 - (TailPoints / (1 + (beyond / TailPoints))), fromMiddle));
    }
}
