using MathNet.Numerics.Distributions;
using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Peaks;

public sealed class ResolutionToleranceTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void Widths_give_half_a_width()
    {
        var peaks = new Spectrum();
        new PeakPicker().Pick(Profiles.LinearTof(1, (3000, 9000), (6000, 9000), (9000, 9000), (18_000, 9000)), peaks);

        Assert.Equal(10_000 / Profiles.LinearPower / 2, ResolutionTolerance.Estimate([peaks]).At(10_000), 0.5);
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(0.5, 5)]
    [InlineData(3, 12)]
    [InlineData(40, 160)]
    public void Centroids_give_four_standard_deviations_and_at_least_5_ppm(double scatterPpm, double expectedPpm)
    {
        var tolerance = Estimate(mz => mz * Normal.Sample(_random, 1, scatterPpm * 1e-6));

        Assert.Equal(expectedPpm, tolerance.At(1000) * 1000, 0.15 * expectedPpm);
        Assert.Equal(2 * tolerance.At(500), tolerance.At(1000), 1e-12);
    }

    [Fact]
    public void Scatter_that_does_not_grow_with_mass_gives_daltons()
    {
        var tolerance = Estimate(mz => Normal.Sample(_random, mz, 0.02));

        Assert.Equal(0.08, tolerance.At(300), 0.012);
        Assert.Equal(tolerance.At(300), tolerance.At(1000));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.04)]
    public void On_a_coarse_axis_the_window_takes_in_the_next_step(double scatter)
    {
        for (var trial = 0; trial < 5; trial++)
        {
            Assert.InRange(Estimate(mz => Math.Round(Normal.Sample(_random, mz, scatter) * 12) / 12).At(500), 1.2 / 12, 3.0 / 12);
        }
    }

    [Fact]
    public void Sparse_aligned_features_are_not_taken_for_each_other()
    {
        var features = Enumerable.Range(0, 3000).Select(_ => 300 + (300 * _random.NextDouble())).Order().ToArray();
        var common = features.Where((_, i) => i % 200 == 0).ToHashSet();
        var lists = Enumerable.Range(0, 100)
            .Select(_ => Profiles.From(features, mz => common.Contains(mz) || _random.NextDouble() < 0.012 ? 1 : 0));

        Assert.Equal(Tolerance.Ppm(5), ResolutionTolerance.Estimate([.. lists]));
    }

    [Fact]
    public void Nothing_to_go_by_gives_5_ppm()
    {
        Assert.Equal(Tolerance.Ppm(5), ResolutionTolerance.Estimate([]));
        Assert.Equal(Tolerance.Ppm(5), ResolutionTolerance.Estimate([new Spectrum(), Profiles.From([100], _ => 1)]));
    }

    [Fact]
    public void Peaks_that_never_recur_give_5_ppm()
    {
        var lists = Enumerable.Range(0, 100)
            .Select(_ => Profiles.From(Enumerable.Range(0, 60).Select(_ => 300 + (700 * _random.NextDouble())).Order(), _ => 1));

        Assert.Equal(Tolerance.Ppm(5), ResolutionTolerance.Estimate([.. lists]));
    }

    /// <summary>100 pixels, each with 60% of 120 ions and 200 weaker peaks of noise.</summary>
    private Tolerance Estimate(Func<double, double> measure)
    {
        var ions = Enumerable.Range(0, 120).Select(i => (Mz: 300 + (i * 5.831), Height: 10 + (100 * _random.NextDouble()))).ToArray();
        return ResolutionTolerance.Estimate([.. Enumerable.Range(0, 100).Select(_ =>
        {
            var peaks = ions.Where(_ => _random.NextDouble() < 0.6).Select(ion => (Mz: measure(ion.Mz), ion.Height))
                .Concat(Enumerable.Range(0, 200)
                    .Select(_ => (Mz: measure(300 + (700 * _random.NextDouble())), Height: 50 * _random.NextDouble())))
                .DistinctBy(peak => peak.Mz).ToDictionary();
            return Profiles.From(peaks.Keys.Order(), mz => peaks[mz]);
        })]);
    }
}
