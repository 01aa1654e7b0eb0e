using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Instruments;

/// <summary>An instrument that stores picked peaks: those above its detection threshold, and a few that are only noise.</summary>
internal sealed class CentroidAnalyser(string name, double[] mz, double lowestMz, Dice dice) : MassAnalyser
{
    private const double ThresholdIons = 4;
    private const double HighestMz = 1_000;

    public override string Name => name;

    /// <summary>The standard deviation of the calibration's slow wander, which spans about three times as much in a run.</summary>
    public required double WanderPpm { get; init; }

    /// <summary>The mass error of one ion. A centroid of n ions is √n times as precise.</summary>
    public required double SingleIonPpm { get; init; }

    public required double IntensityPerIon { get; init; }

    public required double NoisePeaksPerPixel { get; init; }

    /// <summary>Null if the instrument stores no widths.</summary>
    public double? ResolvingPower { get; init; }

    public override void Record(ReadOnlySpan<double> ionCounts, double gain, double wander, Spectrum spectrum)
    {
        var noisePeaks = gain > 0 ? (int)dice.Poisson(NoisePeaksPerPixel) : 0;
        spectrum.Reset(mz.Length + noisePeaks, withWidths: ResolvingPower is not null);
        spectrum.IsProfile = false;
        var pixelPpm = WanderPpm * (wander + (0.4 * dice.Normal()));
        var count = 0;
        for (var i = 0; i < mz.Length + noisePeaks; i++)
        {
            var isNoise = i >= mz.Length;

            // Pulse heights vary, so that intensities are not whole multiples of one ion's.
            var ions = isNoise ? ThresholdIons * (1 + Math.Abs(0.5 * dice.Normal())) : dice.Poisson(ionCounts[i]) + dice.Uniform(-0.5, 0.5);
            if (ions >= ThresholdIons)
            {
                var ppm = pixelPpm + (SingleIonPpm / Math.Sqrt(ions) * dice.Normal());
                spectrum.Mz[count] = isNoise ? dice.Uniform(lowestMz, HighestMz) : mz[i] * (1 + (ppm * 1e-6));
                spectrum.Intensity[count++] = ions * IntensityPerIon;
            }
        }

        spectrum.Truncate(count);
        spectrum.Mz.Sort(spectrum.Intensity);
        for (var i = 0; i < spectrum.Width.Length; i++)
        {
            var scatter = 0.03 + (0.4 / Math.Sqrt(spectrum.Intensity[i] / IntensityPerIon));
            spectrum.Width[i] = spectrum.Mz[i] / ResolvingPower!.Value * dice.LogNormal(scatter);
        }
    }
}
