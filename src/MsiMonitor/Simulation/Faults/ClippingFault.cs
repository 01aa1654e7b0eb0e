using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Cuts every intensity off at one ceiling.</summary>
internal sealed class ClippingFault(double ceiling) : Fault
{
    public override void Spoil(Spectrum spectrum, Moment moment) => TensorPrimitives.Min(spectrum.Intensity, ceiling, spectrum.Intensity);
}
