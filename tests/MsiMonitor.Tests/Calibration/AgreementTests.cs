using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Tests.Images;

namespace MsiMonitor.Tests.Calibration;

public class AgreementTests
{
    // Differences 1, 2, 0, -3 against ratings 2, -1, 0, -1: r = 3 / √(14 · 6), and only the second pair's signs differ.
    [Fact]
    public void Agreement_is_Pearsons_r_and_the_share_of_matching_signs_among_pairs_that_have_a_difference()
    {
        var differences = new Dictionary<string, double?> { ["a"] = 1, ["b"] = 2, ["c"] = 0, ["d"] = -3, ["e"] = null };
        RatedPair[] pairs = [new("a", "z", 2), new("b", "z", -1), new("c", "z", 0), new("d", "z", -1), new("e", "z", 9)];

        var agreement = Agreement.Of(pairs, pair => differences[pair.Left])!;

        Assert.Equal(3 / Math.Sqrt(84), agreement.R, 1e-12);
        Assert.Equal((0.75, 4), (agreement.SignShare, agreement.Pairs));
        Assert.Null(Agreement.Of(pairs, _ => 0));
        Assert.Null(Agreement.Of([], _ => 1));
    }

    // Over the pairable values 1, 2 | 3, 3, 6: observed (2 / 1 + 36 / 2) / 5 = 4, expected 140 / (5 · 4) = 7.
    [Fact]
    public void Alpha_weighs_units_by_their_ratings_and_ignores_lone_ones() =>
        Assert.Equal(1 - (4.0 / 7), KrippendorffAlpha.Of([[1, 2], [3, 3, 6], [50], []])!.Value, 1e-12);

    [Fact]
    public void Alpha_needs_two_ratings_of_a_unit_and_some_variation()
    {
        Assert.Null(KrippendorffAlpha.Of([[1], [2]]));
        Assert.Null(KrippendorffAlpha.Of([[1, 1], [1, 1]]));
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("holed")]
    [InlineData("negative")]
    [InlineData("sparse")]
    public void The_papers_measures_equal_those_of_NumPy(string name)
    {
        var reference = ReferenceImage.All[name];

        var measures = PaperMeasures.Of(reference.Image).ToDictionary();

        Assert.NotEmpty(reference.PaperMeasures);
        Assert.All(reference.PaperMeasures, expected => Assert.Equal(expected.Value, measures[expected.Key], 1e-7));
        Assert.Equal(double.NaN, measures["madStd51"]);
    }
}
