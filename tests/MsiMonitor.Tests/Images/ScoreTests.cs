using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Spectra;
using static MsiMonitor.Tests.Images.TestImages;

namespace MsiMonitor.Tests.Images;

public class ScoreTests
{
    private static readonly ImageScores Nothing = new(null, null, null, null, null, null, null);

    public static TheoryData<string> References => [.. ReferenceImage.All.Keys];

    private static IEnumerable<IonImage> Varied => Assorted(40).Where(image => image.Values.Where(double.IsFinite).Distinct().Count() > 1);

    [Theory]
    [MemberData(nameof(References))]
    public void Scores_equal_those_of_SciPy_and_spdep(string name)
    {
        var (image, expected) = (ReferenceImage.All[name].Image, ReferenceImage.All[name].Scores);

        AssertClose(expected["madStd11"], MadStd.Of(image), 1e-8);
        AssertClose(expected["madStd3"], MadStd.Of(image, window: 3), 1e-7);
        AssertClose(expected["spatialChaos"], SpatialChaos.Of(image), 1e-9);
        AssertClose(expected["levelSets"], LevelSets.Of(image), 1e-12);
        AssertClose(expected["moranI"], MoransI.Of(image)?.I, 1e-10);
        AssertClose(expected["moranZ"], MoransI.Of(image)?.Z, 1e-9);
        AssertClose(expected["moranP"], MoransI.Of(image)?.P, 1e-9);
        AssertClose(expected["coherence"], Coherence.Of(image), 1e-10);
        var structures = Structure.Of(image, new StructureScale(1, OfRoots: false), new StructureScale(3, OfRoots: true));
        AssertClose(expected["structure1"], structures[0], 1e-10);
        AssertClose(expected["rootStructure3"], structures[1], 1e-10);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(11)]
    public void MadStd_equals_its_definition(int window) =>
        Assert.All(Varied, image => AssertClose(new PlainScores(image).MadStd(window), MadStd.Of(image, window), 1e-7));

    [Fact]
    public void Spatial_chaos_equals_its_definition() => Assert.All(
        Varied.Where(image => image is { Width: > 1, Height: > 1 }),
        image => AssertClose(new PlainScores(image).SpatialChaos(), SpatialChaos.Of(image), 1e-9));

    [Fact]
    public void Level_sets_equal_their_definition() =>
        Assert.All(Varied, image => AssertClose(new PlainScores(image).LevelSets(), LevelSets.Of(image), 1e-12));

    [Fact]
    public void Morans_I_equals_its_definition() => Assert.All(
        Varied.Where(image => image.Values.Length > 12),
        image => AssertClose(new PlainScores(image).MoransI(), MoransI.Of(image)?.I, 1e-10));

    [Fact]
    public void The_bilateral_filter_is_within_a_millionth_of_the_exact_one() => Assert.All(Varied, image =>
    {
        var (scaled, filtered) = (new double[image.Values.Length], new float[image.Values.Length]);
        Assert.True(UnitScale.TryApply(image.Values, scaled));

        BilateralFilter.Apply(scaled, image.Width, filtered);

        Assert.All(new PlainScores(image).Bilateral(), p => Assert.Equal(p.Value, filtered[(p.Key.Y * image.Width) + p.Key.X], 1e-6));
    });

    [Theory]
    [InlineData(20, 20, 7.0)]
    [InlineData(20, 20, 0.0)]
    [InlineData(20, 20, double.NaN)]
    [InlineData(1, 1, 3.0)]
    [InlineData(0, 0, 0.0)]
    [InlineData(0, 5, 0.0)]
    public void A_constant_or_empty_image_has_no_scores(int width, int height, double value) =>
        Assert.Equal(Nothing, ImageScores.Of(Draw(width, height, (_, _) => value), QualityModel.Default));

    [Fact]
    public void An_outline_around_a_constant_is_not_structure() =>
        Assert.Equal(Nothing, ImageScores.Of(Draw(20, 20, (x, y) => x > y ? 5 : double.NaN), QualityModel.Default));

    [Fact]
    public void An_infinite_value_leaves_no_scores() =>
        Assert.Equal(Nothing, ImageScores.Of(Draw(20, 20, (x, y) => 1.0 / (x + y)), QualityModel.Default));

    [Fact]
    public void No_image_gives_NaN() => Assert.All(Assorted(400), image =>
    {
        var (a, b, c, d, e, f, g) = ImageScores.Of(image, QualityModel.Default);
        Assert.All([a, b, c, d, e, f, g], score => Assert.True(double.IsFinite(score ?? 0)));
    });

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_unit_of_intensity_does_not_matter(double unit)
    {
        var (image, expected) = (ReferenceImage.All["holed"].Image, ReferenceImage.All["holed"].Scores);

        var scores = ImageScores.Of(Draw(image.Width, image.Height, (x, y) => image[x, y] * unit), QualityModel.Default);

        AssertClose(expected["madStd11"], scores.MadStd11, 1e-8);
        AssertClose(expected["moranZ"], scores.MoranZ, 1e-8);
    }

    [Fact]
    public void Morans_I_has_no_test_where_all_pixels_are_neighbours_or_none_are()
    {
        Assert.Null(MoransI.Of(new IonImage(2, 2, [1, 2, 3, 9])));
        Assert.Null(MoransI.Of(Draw(20, 20, (x, y) => x % 3 == 0 && y % 3 == 0 ? x + y : double.NaN)));
    }

    [Fact]
    public void Scoring_again_allocates_nothing()
    {
        var image = ReferenceImage.All["holed"].Image;
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            _ = (MadStd.Of(image), SpatialChaos.Of(image), LevelSets.Of(image), MoransI.Of(image));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 3).Min(_ => Allocated()));
    }
}
