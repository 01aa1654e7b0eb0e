using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>No ions arrive. A peak picker still finds the odd spike of noise, so not every centroid spectrum is quite empty.</summary>
internal sealed class LaserOffFault(FaultContext context) : Fault
{
    private const double SpikesPerPixel = 1;

    private readonly GainFault _gain = new(context, _ => Math.Max(0, 1 - context.Strength));

    public override void Spoil(Spectrum spectrum, Moment moment)
    {
        if (spectrum.Count == 0)
        {
            return;
        }

        var (lowest, highest, hasWidths) = (spectrum.Mz[0], spectrum.Mz[^1], !spectrum.Width.IsEmpty);
        _gain.Spoil(spectrum, moment);
        if (spectrum.Count > 0)
        {
            return;
        }

        spectrum.Reset((int)context.Dice.Poisson(SpikesPerPixel), hasWidths);
        spectrum.Width.Fill(double.NaN);
        for (var i = 0; i < spectrum.Count; i++)
        {
            spectrum.Mz[i] = context.Dice.Uniform(lowest, highest);
            spectrum.Intensity[i] = context.Run.Floor * context.Dice.Uniform(1, 1.5);
        }

        spectrum.Mz.Sort();
    }
}
