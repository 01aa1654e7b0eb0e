using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;
using MsiMonitor.Tests.Peaks;
using MsiMonitor.Tests.Support;
using static MsiMonitor.Tests.Reading.ImzmlSample;

namespace MsiMonitor.Tests.Reading;

public sealed class RepresentationTests
{
    private const string Centroid = "MS:1000127";
    private const string Profile = "MS:1000128";

    [Theory]
    [InlineData(Centroid, "", "", false)]
    [InlineData(Centroid, Profile, "", true)]
    [InlineData(Profile, Centroid, "", false)]
    [InlineData("", Centroid, Profile, true)]
    [InlineData(Profile, Profile, Centroid, false)]
    public void Where_the_data_could_be_either_the_nearest_term_decides(string file, string group, string own, bool expected)
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        var sample = new ImzmlSample { FileContent = Cv(file), SpectrumGroup = Cv(group) };
        var mz = Enumerable.Range(0, 300).Select(i => 500 + (0.1 * i)).ToArray();
        sample.Add(1, 1, mz, [.. mz.Select(_ => random.NextSingle())], Cv(own));

        Assert.Equal(expected, ReadRun.From(sample.Save(folder["run.imzML"])).Spectra[0].IsProfile);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [InlineData(null)]
    public void Plain_curves_and_plain_peaks_are_known_whatever_the_term(bool? declared)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var isotopes = Enumerable.Range(0, 30).Select(_ => 600 + (2400 * random.NextDouble()))
                .SelectMany(mz => Enumerable.Range(0, 5).Select(i => mz + (1.003 * i))).Order();

            Assert.True(Judge(Profiles.LinearTof(seed, (5000, 900))));
            Assert.True(Judge(Profiles.Reflector(seed, (800, 5000))));
            Assert.True(Judge(Profiles.Orbitrap(0.01, [.. Enumerable.Range(0, 30).Select(i => (300 + (17.3 * i) + seed, 1e4))])));
            Assert.False(Judge(Profiles.From(isotopes, _ => 1 + random.Next(100))));
            Assert.False(Judge(Profiles.From(
                Enumerable.Range(0, 2000).Select(_ => 700 + (200 * random.NextDouble())).Order(), _ => 1 + random.Next(100))));
            Assert.False(Judge(Profiles.From(
                Enumerable.Range(0, 2000).Select(i => 700 + (0.1 * i)),
                _ => random.Next(5) > 0 ? 0 : Math.Exp(12 * Math.Pow(random.NextDouble(), 2)))));
        }

        bool Judge(Spectrum spectrum) => new ProfileJudge(new NoteTally()).IsProfile(spectrum, declared);
    }

    [Fact]
    public void A_pixel_of_noise_stays_a_profile_in_a_mislabelled_file()
    {
        var judge = new ProfileJudge(new NoteTally());

        Assert.True(judge.IsProfile(Profiles.Reflector(1, (800, 5000)), declared: false));
        Assert.True(judge.IsProfile(Profiles.Reflector(2), declared: false));
    }
}
