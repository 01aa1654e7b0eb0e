using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Makes a share of the spectra unreadable, beginning with the first that it meets.</summary>
internal sealed class DamageFault(Dice dice, double share) : Fault
{
    private bool _hasBegun;

    public override void Spoil(Spectrum spectrum, Moment moment)
    {
        if (!_hasBegun || dice.Chance(share))
        {
            spectrum.MarkDamaged("simulated damage");
            _hasBegun = true;
        }
    }
}
