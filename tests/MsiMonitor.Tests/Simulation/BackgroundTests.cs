using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Simulation;

public class BackgroundTests
{
    private static readonly Scenario Small = new() { Width = 50, Height = 60, LeadingMargin = 0.4, Ions = 20, HasKnownMatrix = false };

    // The documented levels, widened for the smooth patterns that lie over tissue and background.
    [Theory]
    [InlineData("Empty", 0, 0)]
    [InlineData("Sparse", 0.002, 0.08)]
    [InlineData("Dim", 0.07, 0.6)]
    [InlineData("Foreign", 0.35, 2)]
    [InlineData("Bright", 1.1, 4)]
    public void A_background_is_as_bright_as_documented(string kind, double min, double max) => Assert.All(Enumerable.Range(1, 4), seed =>
    {
        var pixels = Acquire(Small with { Seed = seed, Background = Enum.Parse<BackgroundKind>(kind) });

        Assert.InRange(MeanTic(pixels, site => site.Depth < -10) / MeanTic(pixels, site => site.IsTissue), min, max);
    });

    [Theory]
    [InlineData("Dim", 0.9, 1)]
    [InlineData("Foreign", 0, 0.5)]
    public void A_background_has_the_tissues_ions_or_others(string kind, double minCosine, double maxCosine)
    {
        var pixels = Acquire(Small with { Background = Enum.Parse<BackgroundKind>(kind) });

        var cosine = TensorPrimitives.CosineSimilarity<double>(Sum(site => site.IsTissue), Sum(site => site.Depth < -5));
        Assert.InRange(cosine, minCosine, maxCosine);

        double[] Sum(Func<Site, bool> where)
        {
            var bins = new double[1_001];
            foreach (var (_, spectrum) in pixels.Where(pixel => where(pixel.Site)))
            {
                for (var i = 0; i < spectrum.Count; i++)
                {
                    bins[(int)spectrum.Mz[i]] += spectrum.Intensity[i];
                }
            }

            return bins;
        }
    }

    [Fact]
    public void A_sparse_background_fades_and_empties_away_from_the_section()
    {
        var pixels = Acquire(Small with { Background = BackgroundKind.Sparse });

        Assert.True(MeanTic(pixels, site => site.Depth is < -1 and > -3) > 2 * MeanTic(pixels, site => site.Depth < -10));
        Assert.InRange(EmptyShare(site => site.Depth < -10), 0.2, 0.9);
        Assert.InRange(EmptyShare(site => site.Depth is < 0 and > -2), 0, 0.1);
        Assert.Equal(0, EmptyShare(site => site.IsTissue));

        double EmptyShare(Func<Site, bool> where) => pixels.Where(p => where(p.Site)).Average(p => p.Spectrum.Count == 0 ? 1.0 : 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_a_known_matrix_is_named_and_shows_its_listed_ions(bool isKnown)
    {
        const double dhbLessWater = 137.0233;
        var run = RecordedRun.Of(new Scenario { Width = 10, Height = 10, HasKnownMatrix = isKnown }.Open());

        Assert.Equal(isKnown ? "DHB" : null, run.Header.Matrix);
        Assert.Equal(isKnown, run.Spectra[0].Mz.ToArray().Any(mz => Math.Abs(mz - dhbLessWater) < 0.002));
    }

    [Theory]
    [InlineData(2, 100)]
    [InlineData(2, 400)]
    [InlineData(9, 400)]
    [InlineData(2_000, 100)]
    public void A_run_records_as_many_ions_as_asked(int ions, double lowestMz)
    {
        var pixels = Acquire(new Scenario { Width = 14, Height = 12, Ions = ions, LowestMz = lowestMz, Instrument = InstrumentKind.QTof });

        // Of thousands, some are always below the threshold.
        Assert.InRange(pixels.Max(pixel => pixel.Spectrum.Count), ions < 10 ? ions : 0.75 * ions, ions);
    }

    [Fact]
    public void Spots_differ_in_signal_as_much_as_asked()
    {
        var even = new Scenario { Width = 150, Height = 120, Outline = Outline.SpotsApart, Ions = 3 };

        var logRatios = Acquire(even with { SectionSpread = 0.3 }).Zip(Acquire(even))
            .Where(pair => pair.First.Site.Coverage == 1)
            .Select(pair => (pair.First.Site.Yield, Log: Math.Log(Tic(pair.First) / Tic(pair.Second))))
            .GroupBy(pixel => pixel.Yield, pixel => pixel.Log);

        Assert.InRange(logRatios.Select(spot => spot.Average()).StandardDeviation(), 0.2, 0.4);
    }

    private static List<(Site Site, Spectrum Spectrum)> Acquire(Scenario scenario)
    {
        var run = scenario.Open();
        return [.. run.Sites.Zip(RecordedRun.Of(run).Spectra)];
    }

    private static double Tic((Site Site, Spectrum Spectrum) pixel) => RecordedRun.Tic(pixel.Spectrum);

    private static double MeanTic(List<(Site Site, Spectrum Spectrum)> pixels, Func<Site, bool> where) =>
        pixels.Where(pixel => where(pixel.Site)).Average(Tic);
}
