using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>The composite score <c>quality</c>: a weighted sum of measures, in the raters' units, mapped onto 0 to 100.</summary>
/// <param name="WorstRated">The lowest sum among the rated images, which becomes 25.</param>
/// <param name="BestRated">The highest sum among them, which becomes 75.</param>
internal sealed record QualityModel(IReadOnlyList<QualityTerm> Terms, double WorstRated, double BestRated)
{
    private const double RatedPoints = 50;

    // The scale is straight from 10 to 90, so that differences stay proportional to ratings a little beyond the rated images.
    private const double TailPoints = 10;

    /// <summary>Fitted to the expert ratings of Palmer et al. 2015.</summary>
    public static QualityModel Default => field ??= QualityModelFile.ReadShipped();

    /// <exception cref="UnusableInputException">The file cannot be read, or is not a model.</exception>
    public static QualityModel Load(string path) => QualityModelFile.Read(path);

    /// <summary>Null if one of the measures cannot be computed.</summary>
    public double? Of(IonImage image)
    {
        var values = QualityMeasures.Of(image, Terms.Select(term => term.Measure));
        return values.Contains(null) ? null : ToPoints(Terms.Zip(values, (term, value) => term.Of(value!.Value)).Sum());
    }

    /// <summary>The score of an image whose measures are already known, in the order of <see cref="QualityMeasures.Names"/>.</summary>
    public double Of(double[] measures) => ToPoints(Terms.Sum(term => term.Of(measures[QualityMeasures.Names.IndexOf(term.Measure)])));

    /// <summary>The rating that a difference of so many points predicts.</summary>
    public double ToRating(double points) => points * (BestRated - WorstRated) / RatedPoints;

    // Each tail is a hyperbola that leaves the straight part at its slope, and never quite reaches the end: any two sums stay in order.
    private double ToPoints(double sum)
    {
        var fromMiddle = RatedPoints * (((sum - WorstRated) / (BestRated - WorstRated)) - 0.5);
        var beyond = Math.Abs(fromMiddle) - (50 - TailPoints);
        return 50 + (beyond <= 0 ? fromMiddle : Math.CopySign(50 - (TailPoints / (1 + (beyond / TailPoints))), fromMiddle));
    }
}
