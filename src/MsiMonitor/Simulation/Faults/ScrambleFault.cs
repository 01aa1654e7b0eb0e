using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Gives pixels the spectra of others from anywhere in the run. Spectra stay plausible, and images turn to noise.</summary>
internal sealed class ScrambleFault(FaultContext context) : Fault
{
    public override void Spoil(Spectrum spectrum, Moment moment)
    {
        var dice = context.Dice;
        if (!dice.Chance(context.Strength))
        {
            return;
        }

        var (pixel, kind) = (spectrum.Pixel, spectrum.Kind);
        dice.Pick(context.Run.Sample).CopyTo(spectrum);
        (spectrum.Pixel, spectrum.Kind) = (pixel, kind);

        // The sample is drawn from many times over, and intensities that repeat exactly would be a symptom of their own.
        var gain = dice.LogNormal(0.05);
        foreach (ref var intensity in spectrum.Intensity)
        {
            intensity *= gain * dice.Uniform(0.97, 1.03);
        }
    }
}
