using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Where a run stands when a spectrum is spoiled.</summary>
/// <param name="Line">Raster lines since the fault began.</param>
/// <param name="Ramp">For faults that creep in: rises from 0 at the onset to 1 a quarter of the run later, and stays there.</param>
internal readonly record struct Moment(int Line, double Ramp);

/// <summary>What a fault is made from.</summary>
/// <param name="Strength">1 is the fault as described. Factors are raised to this power; shifts and shares are multiplied by it.</param>
internal sealed record FaultContext(RunSurvey Run, double Strength, Dice Dice)
{
    public double Factor(double atFullStrength, double ramp = 1) => Math.Pow(atFullStrength, Strength * ramp);
}

/// <summary>One way of spoiling readable spectra, centroid or profile, in place.</summary>
internal abstract class Fault
{
    public abstract void Spoil(Spectrum spectrum, Moment moment);
}
