using MathNet.Numerics.Statistics;
using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Simulation;

public class FaultTests
{
    private const double MatrixIon = 273.0394;

    private static readonly RecordedRun[] Healthy = [.. new[] { InstrumentKind.QTof, InstrumentKind.LinearTof }
        .Select(kind => RecordedRun.Of(new Scenario { Width = 20, Height = 12, Instrument = kind }.Open()))];

    public static TheoryData<string> Names => [.. FaultKind.All.Where(kind => kind != FaultKind.Stalled).Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_fault_changes_its_stretch_and_nothing_else(string name) => Assert.All(Healthy, healthy =>
    {
        var plan = new FaultPlan(FaultKind.Find(name)!) { At = 0.25, Until = 0.75 };
        if (healthy.Spectra[0].IsProfile && name.StartsWith("matrix", StringComparison.Ordinal))
        {
            Assert.Contains("no ion of a known matrix", Assert.Throws<UnusableInputException>(() => plan.Open(healthy.Rewound)).Message);
            return;
        }

        var faulty = RecordedRun.Of(plan.Open(healthy.Rewound)).Spectra;

        var changed = Enumerable.Range(0, 240).Where(i => !RecordedRun.AreEqual(healthy.Spectra[i], faulty[i])).ToList();
        Assert.NotEmpty(changed);
        Assert.All(changed, i => Assert.InRange(i, name is "mass-offset" or "low-structure" or "speckle" ? 0 : 60, 179));
        Assert.Equal(healthy.Spectra.Select(s => s.Pixel), faulty.Select(s => s.Pixel));
        Assert.All(faulty, AssertSound);
    });

    // The run is 20 lines of 10 equal pixels, and the fault begins with spectrum 100.
    [Theory]
    [InlineData("dropout", 0.9, 100, new[] { 50.0, 100 })]
    [InlineData("signal-step", 1, 100, new[] { 100.0, 200 })]
    [InlineData("signal-step", 2, 100, new[] { 20.0, 40 })]
    [InlineData("signal-fade", 1, 124, new[] { 158.114, 316.228 })]
    [InlineData("signal-fade", 1, 199, new[] { 50.0, 100 })]
    [InlineData("alternating-stripes", 1, 109, new[] { 250.0, 500 })]
    [InlineData("alternating-stripes", 1, 110, new[] { 500.0, 1000, 10 })]
    [InlineData("saturation", 1, 100, new[] { 500.0, 500, 10 })]
    [InlineData("matrix-loss", 1, 199, new[] { 50.0, 1000, 10 })]
    [InlineData("matrix-dominance", 1, 100, new[] { 1500.0, 100 })]
    public void Intensities_change_as_documented_and_weak_peaks_vanish(string name, double strength, int index, double[] expected)
    {
        var faulty = Spoil(Centroids(), new FaultPlan(FaultKind.Find(name)!) { Strength = strength });

        Assert.Equal(expected, faulty[index].Intensity.ToArray().Select(value => Math.Round(value, 3)));
    }

    [Theory]
    [InlineData("mass-drift", 99, 0)]
    [InlineData("mass-drift", 124, 15)]
    [InlineData("mass-drift", 199, 30)]
    [InlineData("mass-offset", 0, 30)]
    public void Centroids_move_as_documented(string name, int index, double ppm) =>
        Assert.Equal(ppm, 1e6 * ((Spoil(Centroids(), new FaultPlan(FaultKind.Find(name)!))[index].Mz[1] / 760) - 1), 0.001);

    // The expected figures are those of a banded DESI run of lung, measured with NumPy.
    [Fact]
    public void Wandering_bands_vary_as_real_ones_do()
    {
        var faulty = Spoil(Repeat(default, 1_000, [760], [1000]), new FaultPlan(FaultKind.Find("wandering-bands")!) { AtSpectrum = 0 });

        double[] gains = [.. faulty.Chunk(10).Select(line => Math.Log(Assert.Single(line.Select(RecordedRun.Tic).Distinct()) / 1000))];
        Assert.Equal(0.18, gains.StandardDeviation(), 0.02);
        Assert.Equal(0.79, Correlation.Pearson(gains[1..], gains[..^1]), 0.06);
        Assert.Equal(-0.39, Correlation.Pearson(gains[7..], gains[..^7]), 0.15);
    }

    // And these of a speckled MALDI run of glioblastoma.
    [Fact]
    public void Speckle_has_a_floor_and_a_long_tail_and_neighbours_are_unrelated()
    {
        double[] tics = [.. Spoil(Repeat(default, 500, [760], [1000]), new FaultPlan(FaultKind.Find("speckle")!)).Select(RecordedRun.Tic)];

        Assert.Equal(0.45, tics.Quantile(0.1) / tics.Median(), 0.07);
        Assert.Equal(3.2, tics.Quantile(0.9) / tics.Median(), 0.5);
        Assert.Equal(0, Correlation.Spearman(tics[1..], tics[..^1]), 0.05);
    }

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(0.5, 0.15)]
    public void Empty_pixels_are_scattered_and_the_rest_are_whole(double strength, double share)
    {
        var plan = new FaultPlan(FaultKind.Find("empty-pixels")!) { Strength = strength };
        double[] tics = [.. Spoil(Repeat(default, 500, [760], [1000]), plan).Skip(2_500).Select(RecordedRun.Tic)];

        Assert.Equal([0, 1000], tics.Distinct().Order());
        Assert.Equal(share, tics.Average(tic => tic == 0 ? 1.0 : 0), 0.03);
        Assert.Equal(0, Correlation.Pearson(tics[1..], tics[..^1]), 0.07);
    }

    [Fact]
    public void A_step_leaves_a_few_strong_ions_above_the_threshold()
    {
        var faulty = Spoil(Repeat(default, 2, [760, 800], [800, 1000]), new FaultPlan(FaultKind.Find("signal-step")!));

        Assert.Equal([160, 200], faulty[^1].Intensity.ToArray());
    }

    [Fact]
    public void Stripes_follow_vertical_lines()
    {
        var raster = new Raster(IsVertical: true, Meanders: true);

        var faulty = Spoil(Centroids(raster), new FaultPlan(FaultKind.Find("irregular-stripes")!) { AtSpectrum = 0 });

        Assert.All(faulty.GroupBy(s => s.Pixel.X), column => Assert.Single(column.DistinctBy(RecordedRun.Tic)));
        Assert.True(faulty.DistinctBy(RecordedRun.Tic).Count() > 2);
    }

    [Theory]
    [InlineData("mass-offset", 1002.5, 5)]
    [InlineData("resolution-loss", 1000, 12.5)]
    public void A_profile_peak_moves_by_half_its_width_or_widens_on_the_same_axis(string name, double centre, double width)
    {
        // A Gaussian at m/z 1000, 5 wide at half height.
        double[] mz = [.. Enumerable.Range(0, 10_000).Select(i => 500 + (i / 10.0))];
        var run = Repeat(default, 2, mz, [.. mz.Select(m => Math.Pow(2, -Math.Pow((m - 1000) / 2.5, 2)))], isProfile: true);

        var spectrum = Spoil(run, new FaultPlan(FaultKind.Find(name)!))[^1];

        var heights = spectrum.Intensity.ToArray();
        var half = heights.Max() / 2;
        var top = mz.Where((_, i) => heights[i] > half).ToList();
        Assert.Equal(mz, spectrum.Mz.ToArray());
        Assert.Equal(centre, top.Average(), 0.15);
        Assert.Equal(width, top.Count / 10.0, 0.3);
    }

    [Fact]
    public void Centroids_without_widths_cannot_lose_resolution() => Assert.Equal(
        "plain: the fault resolution-loss cannot be applied, because the run has neither profile spectra nor peak widths.",
        Assert.Throws<UnusableInputException>(() => Spoil(Centroids(), new FaultPlan(FaultKind.Find("resolution-loss")!))).Message);

    [Fact]
    public void A_stopped_laser_leaves_only_the_odd_spike_at_the_threshold()
    {
        var dark = Spoil(Centroids(), new FaultPlan(FaultKind.Dropout)).Skip(100).ToList();

        Assert.InRange(dark.Average(spectrum => spectrum.Count), 0.7, 1.3);
        Assert.All(dark.SelectMany(spectrum => spectrum.Intensity.ToArray()), intensity => Assert.InRange(intensity, 10, 15));
    }

    [Fact]
    public void A_peak_table_keeps_its_columns_when_the_laser_stops()
    {
        var table = new RecordedRun(new RunHeader { Name = "table", Features = [MatrixIon, 760, 800] }, Centroids().Spectra);

        Assert.Equal([0, 0, 0], Spoil(table, new FaultPlan(FaultKind.Dropout))[^1].Intensity.ToArray());
    }

    [Fact]
    public void A_run_without_signal_takes_no_fault() => Assert.Contains(
        "holds no signal",
        Assert.Throws<UnusableInputException>(() => Spoil(Repeat(default, 2, [], []), new FaultPlan(FaultKind.Dropout))).Message);

    [Fact]
    public void Losing_structure_leaves_neighbours_unrelated()
    {
        var healthy = RecordedRun.Of(new Scenario { Width = 50, Height = 40 }.Open());

        Assert.InRange(NeighbourCorrelation(healthy.Spectra), 0.4, 1);
        Assert.InRange(NeighbourCorrelation(Spoil(healthy, new FaultPlan(FaultKind.Find("low-structure")!))), -0.1, 0.1);

        static double NeighbourCorrelation(IReadOnlyList<Spectrum> spectra) =>
            Correlation.Pearson(spectra.Skip(1).Select(RecordedRun.Tic), spectra.SkipLast(1).Select(RecordedRun.Tic));
    }

    internal static void AssertSound(Spectrum spectrum)
    {
        for (var i = 0; i < spectrum.Count; i++)
        {
            if (!(spectrum.Intensity[i] is >= 0 and < double.PositiveInfinity && spectrum.Mz[i] >= spectrum.Mz[Math.Max(0, i - 1)]))
            {
                Assert.Fail($"Point {i} of the spectrum at {spectrum.Pixel} is out of order, negative or not finite.");
            }
        }
    }

    private static IReadOnlyList<Spectrum> Spoil(RecordedRun run, FaultPlan plan) => RecordedRun.Of(plan.Open(run.Rewound)).Spectra;

    private static RecordedRun Centroids(Raster raster = default) => Repeat(raster, 20, [MatrixIon, 760, 800], [500, 1000, 10]);

    private static RecordedRun Repeat(Raster raster, int height, double[] mz, double[] intensity, bool isProfile = false) => new(
        new RunHeader { Name = "plain", Matrix = "DHB" },
        [.. raster.Lines(new Pixel(1, 1), 10, height).SelectMany(line => line).Select(pixel =>
        {
            var spectrum = new Spectrum { Pixel = pixel, IsProfile = isProfile };
            spectrum.Reset(mz.Length);
            mz.CopyTo(spectrum.Mz);
            intensity.CopyTo(spectrum.Intensity);
            return spectrum;
        })]);
}
