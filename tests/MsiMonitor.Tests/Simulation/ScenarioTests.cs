using MathNet.Numerics.Statistics;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Simulation;

public class ScenarioTests
{
    private static readonly Scenario Small = new() { Width = 40, Height = 30 };

    [Fact]
    public void A_seed_gives_the_same_spectra_again_and_another_seed_does_not()
    {
        var first = RecordedRun.Of(Small.Open()).Spectra;

        Assert.Equal(first, RecordedRun.Of(Small.Open()).Spectra, RecordedRun.AreEqual);
        Assert.NotEqual(first, RecordedRun.Of((Small with { Seed = 2 }).Open()).Spectra, RecordedRun.AreEqual);
    }

    [Fact]
    public void Every_drawn_scenario_gives_sound_spectra_and_visits_no_pixel_twice() => Assert.All(Enumerable.Range(1, 40), seed =>
    {
        var spectra = RecordedRun.Of((Scenario.Draw(seed) with { Width = 12, Height = 10 }).Open()).Spectra;

        Assert.NotEmpty(spectra);
        Assert.Distinct(spectra.Select(spectrum => spectrum.Pixel));
        Assert.All(spectra, spectrum => Assert.True(spectrum.Pixel is { X: >= 1 and <= 12, Y: >= 1 and <= 10 }));
        Assert.All(spectra, FaultTests.AssertSound);
    });

    [Theory]
    [InlineData("Sparse background")]
    [InlineData("Bright background")]
    [InlineData(", 2 ions")]
    [InlineData("no known matrix")]
    [InlineData("straight end Last")]
    [InlineData("tear Along")]
    [InlineData("leading margin")]
    [InlineData("SpotsApart")]
    [InlineData("SectionsInOneRectangle")]
    [InlineData("Grain")]
    public void A_trait_is_drawn_now_and_then_and_named(string trait) =>
        Assert.InRange(Enumerable.Range(1, 400).Count(seed => $"{Scenario.Draw(seed)}".Contains(trait, StringComparison.Ordinal)), 8, 200);

    [Theory]
    [InlineData(false, false, false, false, "11 21 31 12 22 32")]
    [InlineData(false, true, false, false, "11 21 31 32 22 12")]
    [InlineData(false, false, true, true, "32 22 12 31 21 11")]
    [InlineData(true, false, false, true, "12 11 22 21 32 31")]
    [InlineData(true, true, true, false, "31 32 22 21 11 12")]
    public void A_raster_takes_its_path(bool vertical, bool meanders, bool fromRight, bool fromBottom, string path)
    {
        var lines = new Raster(vertical, meanders, fromRight, fromBottom).Lines(new Pixel(1, 1), 3, 2);

        Assert.Equal(path, string.Join(' ', lines.SelectMany(line => line).Select(pixel => $"{pixel.X}{pixel.Y}")));
    }

    [Fact]
    public void Sections_side_by_side_are_acquired_one_after_another()
    {
        var sites = (Small with { Width = 90, Outline = Outline.SectionsSideBySide }).Open().Sites;

        var returnsToTheTop = sites.Zip(sites.Skip(1)).Where(step => step.Second.Pixel.Y < step.First.Pixel.Y).ToList();

        Assert.InRange(returnsToTheTop.Count, 1, 2);
        Assert.All(returnsToTheTop, step => Assert.True(step.Second.Pixel.X > step.First.Pixel.X));
    }

    [Fact]
    public void Tissue_suppresses_the_matrix_whose_ions_lie_at_their_mass()
    {
        const double dhbLessWater = 137.0233;
        var run = Small.Open();
        var peaks = RecordedRun.Of(run).Spectra.Zip(run.Sites, (spectrum, site) =>
        {
            var (mz, intensity) = spectrum.Mz.ToArray().Zip(spectrum.Intensity.ToArray())
                .MinBy(peak => Math.Abs(peak.First - dhbLessWater));
            return (site.Coverage, Mz: mz, Intensity: intensity);
        }).ToList();

        var bare = peaks.Where(peak => peak.Coverage < 0.01).Select(peak => peak.Intensity).Median();
        var onTissue = peaks.Where(peak => peak.Coverage == 1).Select(peak => peak.Intensity).Median();
        Assert.InRange(onTissue / bare, 0.05, 0.7);
        Assert.Equal(dhbLessWater, peaks.Select(peak => peak.Mz).Median(), dhbLessWater * 2e-6);
    }

    [Fact]
    public void A_weak_run_has_a_few_of_its_pixels_empty()
    {
        var spectra = RecordedRun.Of((Small with { Tissue = TissueKind.Weak }).Open()).Spectra;

        Assert.InRange(spectra.Average(spectrum => spectrum.Count == 0 ? 1.0 : 0), 0.015, 0.045);
    }

    [Theory]
    [InlineData(0.15)]
    [InlineData(0.8)]
    public void Pixel_noise_is_as_rough_as_asked(double logSd)
    {
        var run = (Small with { PixelNoise = logSd, Width = 60, Height = 50 }).Open();
        var bare = RecordedRun.Of(run).Spectra.Where((_, i) => run.Sites[i].Coverage < 0.001)
            .Select(s => Math.Log(RecordedRun.Tic(s))).ToList();

        // Differences between neighbours leave out the smooth part. Each ion's own noise adds a little.
        Assert.InRange(bare.Zip(bare.Skip(1), (a, b) => a - b).StandardDeviation() / Math.Sqrt(2), 0.85 * logSd, (1.15 * logSd) + 0.03);
    }

    [Fact]
    public void A_linear_tof_gives_profiles_on_a_falling_baseline()
    {
        var spectrum = RecordedRun.Of((Small with { Instrument = InstrumentKind.LinearTof, Width = 3, Height = 3 }).Open()).Spectra[4];

        Assert.True(spectrum.IsProfile);
        Assert.Equal(2_000, spectrum.Mz[0], 0.001);
        Assert.Equal(20_000, spectrum.Mz[^1], 0.001);
        Assert.True(spectrum.Intensity[..200].ToArray().Median() > 3 * spectrum.Intensity[^200..].ToArray().Median());
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(12)]
    [InlineData(400)]
    public void Counting_noise_has_the_variance_of_its_mean(double mean)
    {
        var dice = new Dice(seed: 1, stream: 0);
        var (sampleMean, variance) = Enumerable.Range(0, 20_000).Select(_ => dice.Poisson(mean)).ToArray().MeanVariance();

        Assert.Equal(mean, sampleMean, 0.03 * mean);
        Assert.Equal(mean, variance, 0.05 * mean);
    }
}
