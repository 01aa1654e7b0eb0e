using MathNet.Numerics.LinearAlgebra;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Analysis.Regions.Car;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Regions;

public sealed class ComparisonTests
{
    private static readonly Pixel[] Square = Sections.Grid(20, 20);
    private static readonly RegionMap Halves = Sections.Map(Square, pixel => pixel.X < 10 ? "left" : "right");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(37)]
    public void Eigenvalues_agree_with_MathNet(int size)
    {
        var matrix = Matrix<double>.Build.Random(size, size, seed: size);
        matrix += matrix.Transpose();

        var values = SymmetricEigenvalues.Of([.. matrix.ToRowArrays().Select((row, i) => row[..(i + 1)])]).Order();

        Assert.Equal(matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real), values, (a, b) => Math.Abs(a - b) < 1e-11);
    }

    [Theory]
    [InlineData("rectangle", 1)]
    [InlineData("ring", 1)]
    [InlineData("ring", 4)]
    [InlineData("islands", 2)]
    public void The_large_region_path_agrees_with_the_exact_one_within_its_stated_error(string outline, int distance)
    {
        var pixels = Array.FindAll(Sections.Grid(44, 36), pixel => outline switch
        {
            "ring" => double.Hypot(pixel.X - 22, 1.2 * (pixel.Y - 18)) is > 6 and < 21,
            "islands" => Math.Sin(pixel.X / 3.0) + Math.Sin(pixel.Y / 2.5) > -0.3,
            _ => true,
        });
        var (table, map) = (Sections.Fields(pixels, 8, 3), Sections.Map(pixels, pixel => pixel.X + pixel.Y < 40 ? "a" : "b"));
        var sample = new RegionSample(table, map, Sections.Raw);
        CarFit[] Fit(int exactPixels) => new CarModel(sample, distance, new() { ExactPixels = exactPixels }, default).Fit(sample.Block(0));

        Assert.All(Fit(2000).Zip(Fit(0)), fits =>
        {
            var (exact, approximate, error) = (fits.First, fits.Second, fits.First.Means.StandardError(0, 1));
            Assert.Equal(0, exact.AicError);
            Assert.InRange(approximate.AicError, 0.01, 5);
            Assert.Equal(exact.Aic, approximate.Aic, 4 * approximate.AicError);
            Assert.Equal(exact.Means.Effect(0, 1), approximate.Means.Effect(0, 1), 0.05 * error);
            Assert.Equal(error, approximate.Means.StandardError(0, 1), 0.1 * error);
        });
    }

    [Fact]
    public void The_calibrated_test_keeps_its_level_where_the_t_test_does_not_and_finds_real_shifts()
    {
        var pixels = Sections.Grid(36, 30);
        var table = Sections.Fields(pixels, 160, 3, (pixel, feature) => feature >= 136 && pixel.X >= 18 ? 1.2 : 0);

        var features = RegionComparison.Run(table, Sections.Map(pixels, pixel => pixel.X < 18 ? "a" : "b"), Sections.Raw with { Distance = 1 }).Features;

        // Of 136 true nulls, 5% is 6.8, and more than 14 has a chance of 0.3%.
        Assert.InRange(features.Take(136).Count(feature => feature.CalibratedP < 0.05), 1, 14);
        Assert.InRange(features.Take(136).Count(feature => feature.TTestP < 0.05), 68, 136);
        Assert.InRange(features.Skip(136).Count(feature => feature.CalibratedP < 0.05), 21, 24);
        Assert.Equal(1.2, features.Skip(136).Average(feature => feature.CalibratedEffect.Value), 0.15);
    }

    [Fact]
    public void The_distance_grows_until_both_tests_see_no_change_and_each_feature_keeps_its_best_fit_before_that()
    {
        var table = Sections.Fields(Square, 160, 4);

        var result = RegionComparison.Run(table, Halves, Sections.Raw);

        var single = result.Distances.Select(step => RegionComparison.Run(table, Halves, Sections.Raw with { Distance = step.Distance })).ToArray();
        Assert.InRange(result.MaxDistance, 2, 8);
        Assert.Equal(result.MaxDistance + 1, result.Distances[^1].Distance);
        Assert.Equal([result.Distances[^1]], result.Distances.Where(step => step is { PairedTP: > 0.05, McNemarP: > 0.05 }));
        Assert.All(result.Features, (feature, i) => Assert.Equal(single[..^1].Min(one => one.Features[i].Aic), feature.Aic));
        var atMax = RegionComparison.Run(table, Halves, Sections.Raw with { ChoosesByAic = false });
        Assert.All(atMax.Features, feature => Assert.Equal(result.MaxDistance, feature.Distance));
    }

    [Fact]
    public void By_default_a_gain_that_all_of_a_pixels_ions_share_and_the_unit_change_nothing()
    {
        var plain = Sections.Fields(Square, 6, 2);
        var scaled = Sections.Table(Square, 6, (row, feature) => plain[row, feature] * (row % 7 == 0 || Square[row].X > 9 ? 4096 : 1024));

        var (a, b) = (RegionComparison.Run(plain, Halves, new() { Distance = 2 }), RegionComparison.Run(scaled, Halves, new() { Distance = 2 }));

        Assert.All(a.Features.Zip(b.Features), pair => Assert.Equal(pair.First.CarP.Value, pair.Second.CarP.Value, 1e-5));
    }

    [Fact]
    public void The_effect_is_a_natural_logarithm_and_zero_counts_as_half_the_smallest_value()
    {
        var table = Sections.Table(Square, 1, (row, _) => Square[row].X >= 10 ? (row % 2 == 0 ? 8 : 32) : (row % 2 == 0 ? 0 : 4));

        var feature = RegionComparison.Run(table, Halves, new() { NormalizeTic = false, Distance = 1 }).Features[0];

        Assert.Equal([Math.Log(Math.Sqrt(2 * 4)), Math.Log(16)], feature.Means, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Odd_features_and_regions_get_stated_outcomes()
    {
        var noise = Sections.Fields(Square, 1, 2);
        var table = Sections.Table(Square, 5, (row, feature) => feature switch
        {
            0 => 0,
            1 => 0.1,
            2 => (Square[row].X + Square[row].Y) % 2,
            3 => row == 77 ? 1e30 : 0,
            _ => noise[row, 0],
        });
        var map = Sections.Map(Square, pixel => pixel switch { { X: < 2, Y: < 2 } => "tiny", { X: < 10 } => "left", _ => "right" });
        map.Add(new Pixel(15, 15), "left");
        map.Add(new Pixel(99, 99), "left");

        var result = RegionComparison.Run(table, map, Sections.Raw);

        Assert.Equal([new("left", 196), new("right", 199)], result.Regions);
        Assert.Equal([FeatureOutcome.Constant, FeatureOutcome.Constant], result.Features.Take(2).Select(feature => feature.Outcome));
        Assert.Null(result.Features[1].CarQ);
        Assert.All(result.Features.Skip(2), f => Assert.All([f.TTestQ, f.CarQ, f.CalibratedQ], q => Assert.InRange(q.Value, 0, 1)));
        Assert.All(["\"tiny\" has 4", "1 pixels lie in more than one", "1 of the regions' pixels", "2 features do not vary"], text =>
            Assert.Contains(result.Notes, note => note.Contains(text)));
    }

    [Fact]
    public void A_feature_that_is_an_eigenvector_drives_lambda_to_its_bound()
    {
        var table = Sections.Table(Square, 1, (row, _) =>
            Math.Sin(Math.PI * 10 * ((Square[row].X % 10) + 1) / 11) * Math.Sin(Math.PI * 20 * (Square[row].Y + 1) / 21));

        var result = RegionComparison.Run(table, Halves, Sections.Raw with { Distance = 1 });

        // The lowest eigenvalue of a 10 x 20 grid.
        Assert.Equal(-1 / ((2 * Math.Cos(Math.PI / 11)) + (2 * Math.Cos(Math.PI / 21))), result.Features[0].Lambda.Value, 1e-6);
        Assert.Equal(FeatureOutcome.LambdaAtBound, result.Features[0].Outcome);
    }

    [Fact]
    public void Pixels_without_any_neighbour_are_independent_to_car()
    {
        Pixel[] scattered = [.. Square.Where(pixel => (pixel.X + pixel.Y) % 2 == 0)];

        var result = RegionComparison.Run(
            Sections.Fields(scattered, 1, 1), Sections.Map(scattered, pixel => pixel.Y < 10 ? "a" : "b"), Sections.Raw with { Distance = 1 });

        Assert.Equal(0, result.Features[0].Lambda);
        Assert.Equal(result.Features[0].TTestP.Value, result.Features[0].CarP.Value, 0.005);
        Assert.Contains(result.Notes, note => note.Contains("200 pixels have no neighbour"));
    }

    [Fact]
    public void The_unit_of_the_positions_changes_nothing()
    {
        var table = Sections.Fields(Square, 1, 2);
        Pixel[] microns = [.. Square.Select(pixel => new Pixel((pixel.X * 100_000_000) - 999_999_999, (pixel.Y * 50) - 475))];

        var plain = RegionComparison.Run(table, Sections.Map(Square, pixel => pixel.Y < 10 ? "a" : "b"), Sections.Raw).Features[0];
        var result = RegionComparison.Run(table with { Pixels = microns }, Sections.Map(microns, pixel => pixel.Y < 0 ? "a" : "b"), Sections.Raw);

        Assert.Equal(plain.CarP, result.Features[0].CarP);
        Assert.Equal(plain.CalibratedStandardError.Value, result.Features[0].CalibratedStandardError.Value, 0.1 * plain.CalibratedStandardError.Value);
        Assert.Contains(result.Notes, note => note.Contains("step by 100000000 in x and 50 in y"));
    }

    [Fact]
    public void The_calibrated_test_keeps_its_level_in_patchy_regions()
    {
        var random = new Random(1);
        Pixel[] patchy = [.. Sections.Grid(40, 30).Where(_ => random.NextDouble() < 0.5)];

        var result = RegionComparison.Run(
            Sections.Fields(patchy, 120, 3), Sections.Map(patchy, pixel => pixel.X < 20 ? "a" : "b"), Sections.Raw with { Distance = 1 });

        Assert.InRange(result.Features.Count(feature => feature.TTestP < 0.05), 60, 120);
        Assert.InRange(result.Features.Count(feature => feature.CalibratedP < 0.05), 0, 12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rounding_is_not_tested_as_if_it_were_variation(bool takesLogarithm)
    {
        var table = Sections.Table(Square, 2, (row, feature) => (row + 1) * (feature + 0.37));

        var result = RegionComparison.Run(table, Sections.Map(Square, pixel => pixel.Y < 10 ? "a" : "b"), new() { TakeLogarithm = takesLogarithm });

        Assert.All(result.Features, feature => Assert.Equal(FeatureOutcome.Constant, feature.Outcome));
    }

    [Fact]
    public void Pixels_outside_every_acquisition_region_form_none() => Assert.Equal(
        ["R00", "R01"],
        RegionMap.OfAcquisition(Sections.Fields(Square, 1, 1) with { AcquisitionRegions = [.. Square.Select(pixel => (pixel.Y % 3) - 1)] }).Names);

    [Fact]
    public void One_region_is_refused() => Assert.Contains("1 usable regions", Assert.Throws<UnusableInputException>(() =>
        RegionComparison.Run(Sections.Fields(Square, 1, 1), Sections.Map(Square, _ => "all"), Sections.Raw)).Message);
}
