using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Instruments;

/// <summary>Turns the ions that leave a pixel into the spectrum that is stored.</summary>
internal abstract class MassAnalyser
{
    public abstract string Name { get; }

    /// <param name="mz">The true m/z of the run's peaks, ascending.</param>
    public static MassAnalyser Of(Scenario scenario, double[] mz, Dice dice) => scenario.Instrument switch
    {
        InstrumentKind.Orbitrap => new CentroidAnalyser("Orbitrap", mz, scenario.LowestMz, dice)
        {
            WanderPpm = 0.5,
            SingleIonPpm = 4,
            IntensityPerIon = 120,
            NoisePeaksPerPixel = NoisePeaks(scenario),
        },
        InstrumentKind.QTof => new CentroidAnalyser("Q-TOF", mz, scenario.LowestMz, dice)
        {
            WanderPpm = 0.8,
            SingleIonPpm = 12,
            IntensityPerIon = 9,
            NoisePeaksPerPixel = NoisePeaks(scenario),
            ResolvingPower = 35_000,
        },
        _ => new LinearTofAnalyser(mz, dice),
    };

    /// <param name="ionCounts">The expected number of ions of each peak.</param>
    /// <param name="gain">The pixel's yield, already part of the counts; 0 if the laser raised nothing.</param>
    /// <param name="wander">Where the calibration stands, in standard deviations of its slow wander.</param>
    public abstract void Record(ReadOnlySpan<double> ionCounts, double gain, double wander, Spectrum spectrum);

    /// <summary>A selection of ions holds nothing else.</summary>
    private static double NoisePeaks(Scenario scenario) => scenario.Ions is null ? 8 : 0;
}
