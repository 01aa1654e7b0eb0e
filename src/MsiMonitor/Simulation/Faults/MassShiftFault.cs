using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Moves all masses by 30 ppm, or by half a peak's width where that is more: a linear TOF would not notice 30 ppm.</summary>
/// <param name="creeps">Whether the shift builds up, or is there at once.</param>
internal sealed class MassShiftFault(FaultContext context, bool creeps) : Fault
{
    private readonly double _shift = 1e-6 * context.Strength * Math.Max(30, (context.Run.PeakWidth?.Ppm ?? 0) / 2);

    public override void Spoil(Spectrum spectrum, Moment moment)
    {
        var factor = 1 + (_shift * (creeps ? moment.Ramp : 1));
        if (spectrum.IsProfile)
        {
            MoveAlongAxis(spectrum.Mz, spectrum.Intensity, factor);
        }
        else
        {
            TensorPrimitives.Multiply(spectrum.Mz, factor, spectrum.Mz);
        }
    }

    /// <summary>An instrument does not know that it drifts: its axis stays, and the curve moves up it, linearly interpolated.</summary>
    private static void MoveAlongAxis(ReadOnlySpan<double> mz, Span<double> intensity, double factor)
    {
        // Downwards, so that each point is made from points not yet overwritten.
        var below = mz.Length - 1;
        for (var i = mz.Length - 1; i > 0; i--)
        {
            var source = mz[i] / factor;
            while (below > 0 && mz[below] >= source)
            {
                below--;
            }

            var step = mz[below + 1] - mz[below];
            var share = step > 0 ? Math.Clamp((source - mz[below]) / step, 0, 1) : 1;
            intensity[i] = double.Lerp(intensity[below], intensity[below + 1], share);
        }
    }
}
