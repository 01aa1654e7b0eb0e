using MsiMonitor.Analysis.Calibration;

namespace MsiMonitor.Tests.Calibration;

public class CompositeFitTests
{
    private readonly Random _random = new(7);
    private readonly Dictionary<string, double[]> _images;

    // The images are about equally coherent, so that the floor and the ceiling leave the fit alone.
    public CompositeFitTests() => _images = Enumerable.Range(10, 16)
        .ToDictionary(i => $"{i}", _ => QualityMeasures.Names.Select(Measure).ToArray());

    // With one measure, ridge regression shrinks the true weight by 1 + penalty.
    [Fact]
    public void The_penalty_shrinks_a_weight_and_a_negative_one_is_bounded_near_the_rated_images()
    {
        var (lowest, highest) = (_images.Values.Min(image => image[0]), _images.Values.Max(image => image[0]));

        var term = new RidgeRegression(Rate(image => -6 * image[0]), _images).Fit([0], penalty: 0.5)!.Terms.Single();

        Assert.Equal(-4, term.Weight, 1e-9);
        Assert.Equal(highest + ((highest - lowest) / 4), term.Maximum!.Value, 1e-9);
    }

    [Fact]
    public void The_fit_finds_the_measures_that_the_raters_used()
    {
        var used = QualityMeasures.Names.IndexOf("rootStructure4");

        var weights = new CompositeFit(_images).To(Rate(image => image[0] + (3 * image[used]))).Model!.Terms
            .ToDictionary(term => term.Measure, term => term.Weight);

        Assert.Equal(1, weights["structure1"], 0.1);
        Assert.Equal(3, weights["rootStructure4"], 0.1);
        Assert.Equal(0, weights["rootStructure1"], 0.1);
    }

    [Fact]
    public void The_floor_touches_one_rated_image_and_lifts_none()
    {
        var model = new CompositeFit(_images).To(Rate(image => image[0])).Model!;

        var headroom = _images.Values.Select(image => (model with { FloorSlope = null }).Of(image) - (model.FloorSlope * image[^1]));

        Assert.Equal(0, headroom.Min()!.Value, 1e-9);
    }

    [Fact]
    public void No_rating_of_an_image_reaches_the_predictions_for_that_image()
    {
        var pairs = Rate(image => image[0] + image[5] + (0.3 * _random.NextDouble()));
        static bool Shows(RatedPair pair) => pair.Left == "13" || pair.Right == "13";
        var altered = pairs.ConvertAll(pair => Shows(pair) ? pair with { Rating = 40 * _random.NextDouble() } : pair);

        var (before, after) = (new CompositeFit(_images).CrossValidate(pairs), new CompositeFit(_images).CrossValidate(altered));

        Assert.Equal(pairs.Where(Shows).Select(pair => before[pair]), altered.Where(Shows).Select(pair => after[pair]));
        Assert.NotEqual(before[pairs[0]], after[pairs[0]]);
    }

    private double Measure(string name) => name == "coherence" ? 0.5 + (0.1 * _random.NextDouble()) : _random.NextDouble();

    private List<RatedPair> Rate(Func<double[], double> merit) =>
    [
        .. from left in _images
           from right in _images
           where string.CompareOrdinal(left.Key, right.Key) < 0
           select new RatedPair(left.Key, right.Key, merit(right.Value) - merit(left.Value)),
    ];
}
