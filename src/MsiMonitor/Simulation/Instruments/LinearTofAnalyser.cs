using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Instruments;

/// <summary>Profile spectra on one shared axis: Gaussian peaks on a baseline of matrix clusters that decays with mass, and noise.</summary>
internal sealed class LinearTofAnalyser(double[] mz, Dice dice) : MassAnalyser
{
    private const double LowestMz = 2_000;
    private const double HighestMz = 20_000;
    private const int Points = 5_000;
    private const double ResolvingPower = 700;
    private const double WanderPpm = 25;
    private const double PixelJitterPpm = 40;
    private const double DigitiserOffset = 3;
    private const double ElectronicVariance = 0.6;

    // The axis is even in log m/z, so that every peak is equally wide in points: 3.1 at half height.
    private static readonly double LogStep = Math.Log(HighestMz / LowestMz) / (Points - 1);
    private static readonly double SigmaPoints = 1 / (ResolvingPower * LogStep * Math.Sqrt(8 * Math.Log(2)));
    private static readonly double[] Axis = [.. Enumerable.Range(0, Points).Select(i => LowestMz * Math.Exp(i * LogStep))];
    private static readonly double[] BaselineShape = [.. Axis.Select(mass => 0.03 + Math.Exp((LowestMz - mass) / 2_500))];

    private readonly double _baselineIons = dice.LogUniform(40, 400);

    public override string Name => "linear TOF";

    public override void Record(ReadOnlySpan<double> ionCounts, double gain, double wander, Spectrum spectrum)
    {
        spectrum.Reset(Points);
        spectrum.IsProfile = true;
        Axis.CopyTo(spectrum.Mz);
        var signal = spectrum.Intensity;
        TensorPrimitives.Multiply(BaselineShape, gain * _baselineIons, signal);

        // The sample's height changes the flight path, which moves all peaks of a pixel together.
        var ppm = (WanderPpm * wander) + (PixelJitterPpm * dice.Normal());
        for (var i = 0; i < mz.Length; i++)
        {
            AddPeak(signal, (Math.Log(mz[i] / LowestMz) + (ppm * 1e-6)) / LogStep, ionCounts[i]);
        }

        foreach (ref var value in signal)
        {
            value = Math.Max(0, DigitiserOffset + value + (Math.Sqrt(value + ElectronicVariance) * dice.Normal()));
        }
    }

    private static void AddPeak(Span<double> signal, double centre, double ions)
    {
        var height = ions / (SigmaPoints * Math.Sqrt(Math.Tau));
        for (var point = (int)(centre - (4 * SigmaPoints)); point <= centre + (4 * SigmaPoints); point++)
        {
            var z = (point - centre) / SigmaPoints;
            signal[point] += height * Math.Exp(-0.5 * z * z);
        }
    }
}
