using MathNet.Numerics.Distributions;
using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Peaks;

public sealed class PeakPickerTests
{
    private const int Seeds = 5;

    private readonly PeakPicker _picker = new();

    [Fact]
    public void Proteins_on_a_decaying_baseline_are_found_once_each()
    {
        (double, double)[] proteins = [(2150, 1500), (3400, 900), (4964, 20_000), (8565, 300), (8600, 600), (14_100, 150), (18_400, 5000)];
        for (var seed = 0; seed < Seeds; seed++)
        {
            AssertFinds(proteins, Profiles.LinearTof(seed, proteins), mz => mz / Profiles.LinearPower, within: 0.15);
            Assert.Equal(0, _picker.FlatTops);
        }
    }

    [Fact]
    public void A_crowd_of_proteins_does_not_raise_the_baseline()
    {
        var proteins = Enumerable.Range(0, 60).Select(i => (6000 * Math.Pow(1.006, i), 500.0 + (i * 377 % 1500))).ToArray();

        AssertFinds(proteins, Profiles.LinearTof(1, proteins), mz => mz / Profiles.LinearPower, within: 0.15);
    }

    [Fact]
    public void Noise_in_proportion_to_the_signal_does_not_split_a_peak()
    {
        (double, double)[] proteins = [(5000, 4000), (15_000, 1000)];
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var profile = Profiles.From(
                Profiles.TofAxis(2000, 20_000, 31_000),
                mz => (10 + Profiles.Signal(mz, proteins, at => at / 600)) * Normal.Sample(random, 1, 0.12));

            AssertFinds(proteins, profile, mz => mz / 600, within: 0.2);
        }
    }

    [Fact]
    public void Reflector_peaks_are_measured_and_so_is_the_noise()
    {
        (double, double)[] lipids = [(610.3, 150), (760.585, 50_000), (761.588, 22_000), (761.7, 9000), (980.1, 400)];
        for (var seed = 0; seed < Seeds; seed++)
        {
            AssertFinds(lipids, Profiles.Reflector(seed, lipids), mz => mz / Profiles.ReflectorPower, within: 0.12);
            Assert.Equal(Profiles.ReflectorNoise, _picker.Noise, 0.4);
        }
    }

    [Theory]
    [InlineData(1e-4, 3)]
    [InlineData(0.3, 3)]
    [InlineData(0.05, 300)]
    public void Profiles_without_their_zeros_give_every_peak(double threshold, int count)
    {
        var ions = Enumerable.Range(0, count).Select(i => (200 + (i * 701.3 / count), 1e3 * Math.Pow(10, i * 7 % 4))).ToArray();

        AssertFinds(ions, Profiles.Orbitrap(threshold, ions), Profiles.OrbitrapWidth, within: 0.04);
    }

    [Fact]
    public void Lone_counts_above_a_threshold_are_not_peaks()
    {
        var random = new Random(1);
        (double, double)[] ions = [(700, 900), (760.585, 50_000)];
        var points = Profiles.TofAxis(600, 1000, 24_000)
            .ToDictionary(mz => mz, mz => Math.Round(Profiles.Signal(mz, ions, at => at / 15_000)) + (10 * Poisson.Sample(random, 0.05)));

        AssertFinds(ions, Profiles.From(points.Keys.Where(mz => points[mz] > 0), mz => points[mz]), mz => mz / 15_000, within: 0.05);
    }

    [Fact]
    public void Noiseless_peaks_between_stored_zeros_are_all_found()
    {
        (double, double)[] ions = [(610.3, 1), (760.585, 50_000), (980.1, 400)];
        var profile = Profiles.From(Profiles.TofAxis(600, 1000, 24_000), mz => (float)Profiles.Signal(mz, ions, at => at / 15_000));

        AssertFinds(ions, profile, mz => mz / 15_000, within: 0.04);
    }

    [Fact]
    public void Ripples_beside_a_peak_are_not_peaks_but_as_small_a_peak_far_away_is()
    {
        (double, double)[] ions = [(700, 5), (760.585, 50_000), (760.8, 500)];
        (double, double)[] ripples = [(760.385, 5), (761.05, 0.05)];
        var profile = Profiles.From(
            Profiles.TofAxis(600, 1000, 24_000), mz => (float)Profiles.Signal(mz, [.. ions, .. ripples], at => at / 15_000));

        AssertFinds(ions, profile, mz => mz / 15_000, within: 0.04);
    }

    /// <summary>The apexes are those of the stored samples, read with NumPy.</summary>
    [SkippableFact]
    public void The_standard_s_example_gives_its_peaks_without_their_ripples()
    {
        var peaks = Pick(ReadRun.From(Prerequisite.SharedData("imzml/spec-continuous/Example_Continuous.imzML")).Spectra[0]);

        double[] apexes = [180.67, 182.92, 187.08, 195.75];
        Assert.Equal(apexes, peaks.Mz.ToArray().Where(mz => mz is > 180 and < 198), (a, b) => Math.Abs(a - b) < 1.0 / 12);
    }

    [Theory]
    [InlineData("white")]
    [InlineData("cut at zero")]
    [InlineData("smoothed")]
    [InlineData("smoothed and cut at zero")]
    [InlineData("magnitude")]
    [InlineData("0.02 counts")]
    [InlineData("0.3 counts")]
    [InlineData("1.5 counts")]
    [InlineData("3 counts")]
    [InlineData("constant")]
    public void Noise_gives_next_to_no_peaks(string kind)
    {
        var (random, state) = (new Random(1), 0.0);
        double White() => Normal.Sample(random, 0, 1);
        double Smoothed() => state = (0.7 * state) + White();
        Func<double> noise = kind switch
        {
            "white" => White,
            "cut at zero" => () => Math.Max(0, White()),
            "smoothed" => Smoothed,
            "smoothed and cut at zero" => () => Math.Max(0, Smoothed()),
            "magnitude" => () => double.Hypot(White(), White()),
            "constant" => () => 7,
            _ => () => Poisson.Sample(random, double.Parse(kind.Split(' ')[0])),
        };

        var peaks = Enumerable.Range(0, Seeds).Sum(_ => Pick(Profiles.From(Profiles.TofAxis(600, 1000, 24_000), _ => noise())).Count);

        Assert.InRange(peaks, 0, 2 * Seeds);
    }

    [Fact]
    public void A_baseline_alone_gives_next_to_no_peaks() =>
        Assert.InRange(Enumerable.Range(0, Seeds).Sum(seed => Pick(Profiles.LinearTof(seed)).Count), 0, 2);

    [Theory]
    [InlineData(true, 9000)]
    [InlineData(false, 800)]
    public void A_clipped_peak_is_one_peak_at_its_centre(bool isLinear, double mz)
    {
        var profile = isLinear ? Profiles.LinearTof(1, (mz, 20_000), (12_000, 900)) : Profiles.Reflector(1, (mz, 20_000), (900, 900));
        foreach (ref var value in profile.Intensity)
        {
            value = Math.Min(value, 4095);
        }

        var peaks = Pick(profile);

        Assert.Equal((2, 1), (peaks.Count, _picker.FlatTops));
        Assert.Equal(mz, peaks.Mz[0], 0.1 * mz / (isLinear ? Profiles.LinearPower : Profiles.ReflectorPower));
        Assert.InRange(peaks.Intensity[0], 3950, 4095);
    }

    [Fact]
    public void Picking_allocates_nothing_and_remembers_nothing()
    {
        var (profile, other, peaks) = (Profiles.LinearTof(1, (5000, 900)), Profiles.Reflector(1, (800, 500), (900, 70)), new Spectrum());
        var alone = Pick(profile);
        _picker.Pick(other, peaks);

        var before = GC.GetAllocatedBytesForCurrentThread();
        _picker.Pick(profile, peaks);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal([.. alone.Mz, .. alone.Intensity, .. alone.Width], (double[])[.. peaks.Mz, .. peaks.Intensity, .. peaks.Width]);
    }

    [Fact]
    public void Any_readable_spectrum_gives_finite_ascending_peaks()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 5000; trial++)
        {
            var (mz, zeros, offset) = (100.0, random.NextDouble(), random.Next(-1, 2));
            var axis = Enumerable.Range(0, random.Next(200)).Select(_ => mz += random.Next(12) switch { 0 => 0, 1 => 3, _ => 0.01 });

            var peaks = Pick(Profiles.From(axis, _ => offset + (random.NextDouble() < zeros ? 0 : Math.Pow(10, random.Next(4)))));

            Assert.Equal(peaks.Mz.ToArray().Where(double.IsFinite).Order(), peaks.Mz.ToArray());
            Assert.All(peaks.Intensity.ToArray(), height => Assert.InRange(height, double.Epsilon, 5000));
            Assert.All(peaks.Width.ToArray(), width => Assert.True(width is double.NaN or (> 0 and < 1000)));
        }
    }

    private Spectrum Pick(Spectrum profile)
    {
        var peaks = new Spectrum();
        _picker.Pick(profile, peaks);
        return peaks;
    }

    /// <param name="within">The error allowed in height and width as a share of each, and in position as a share of the width.</param>
    private void AssertFinds((double Mz, double Height)[] expected, Spectrum profile, Func<double, double> width, double within)
    {
        var peaks = Pick(profile);

        Assert.True(expected.Length == peaks.Count, string.Join(' ', peaks.Mz.ToArray().Select(mz => $"{mz:F2}")));
        Assert.All(expected, (peak, i) =>
        {
            Assert.Equal(peak.Mz, peaks.Mz[i], within * width(peak.Mz));
            Assert.Equal(peak.Height, peaks.Intensity[i], within * peak.Height);
            Assert.Equal(width(peak.Mz), peaks.Width[i], within * width(peak.Mz));
        });
    }
}
