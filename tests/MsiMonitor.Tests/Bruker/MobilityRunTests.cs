using MathNet.Numerics.Distributions;
using MsiMonitor.Tests.Checks;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Bruker;

/// <summary>With TIMS on, a peak arrives as single counts that scatter over flight times and scans, amid counts of noise.</summary>
public sealed class MobilityRunTests : IDisposable
{
    private const int Scans = 12;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1.0, new string[0])]
    [InlineData(0.25, new[] { "signal-loss" })]
    [InlineData(0.0, new[] { "dropout" })]
    public async Task The_checks_work_on_frames_summed_over_mobility(double gain, string[] alerts)
    {
        var random = new Random(1);
        using var writer = new BrukerWriter(_folder["brain.d"], "tdf");
        writer.Execute("UPDATE MzCalibration SET DigitizerTimebase = 0.1");
        foreach (var spectrum in new Slide { Width = 32, Height = 32, Gain = (_, y) => y < 18 ? 1 : gain }.Spectra())
        {
            var ions = spectrum.Mz.ToArray().Zip(spectrum.Intensity.ToArray())
                .SelectMany(peak => Enumerable.Range(0, Poisson.Sample(random, peak.Second / 15))
                    .Select(_ => (int)Math.Round(Normal.Sample(random, 10_000 * Math.Sqrt(peak.First), 1.5))));
            var noise = Enumerable.Range(0, 200).Select(_ => random.Next(200_000, 320_000));
            writer.AddScans(spectrum.Pixel.X, spectrum.Pixel.Y, Words([.. ions, .. noise], random));
        }

        writer.Finish();
        var run = (await CommandResult.RunAsync("check", _folder["brain.d"], "--json")).Json;

        Assert.Equal(alerts, run.GetProperty("alerts").EnumerateArray().Select(alert => alert.GetProperty("check").GetString()));
        Assert.InRange(run.GetProperty("ions").GetArrayLength(), 20, 22);
    }

    private static int[] Words(int[] indices, Random random)
    {
        var byScan = indices.ToLookup(_ => random.Next(Scans));
        var scans = Enumerable.Range(0, Scans).Select(scan => byScan[scan].Order().CountBy(index => index).ToArray()).ToArray();
        var pairs = scans.SelectMany(scan =>
            scan.SelectMany((hit, i) => new[] { hit.Key - (i == 0 ? -1 : scan[i - 1].Key), 20 * hit.Value }));
        return [Scans, .. scans[..^1].Select(scan => 2 * scan.Length), .. pairs];
    }
}
