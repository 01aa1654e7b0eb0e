using System.Numerics.Tensors;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Widens every peak by a factor, keeping its area.</summary>
internal sealed class BroadeningFault : Fault
{
    private readonly FaultContext _context;
    private readonly double _factor;
    private readonly double[] _kernel;
    private readonly Spectrum _sharp = new();

    public BroadeningFault(FaultContext context, double factor)
    {
        (_context, _factor) = (context, factor);

        // Under convolution, Gaussian widths add in squares.
        var sigma = context.Run.PeakWidth!.Points / Math.Sqrt(8 * Math.Log(2)) * Math.Sqrt((factor * factor) - 1);
        var reach = (int)(3 * sigma);
        _kernel = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(i => i == 0 ? 1 : Math.Exp(-0.5 * i * i / (sigma * sigma)))];
        TensorPrimitives.Divide(_kernel, _kernel.Sum(), _kernel);
    }

    public override void Spoil(Spectrum spectrum, Moment moment)
    {
        TensorPrimitives.Multiply(spectrum.Width, _factor, spectrum.Width);
        if (!spectrum.IsProfile)
        {
            return;
        }

        // Smoothing also takes out the detector's noise, which a real loss of focus does not, so that is put back.
        spectrum.CopyTo(_sharp);
        var noise = _context.Run.Floor * Math.Sqrt(1 - TensorPrimitives.SumOfSquares<double>(_kernel));
        var reach = _kernel.Length / 2;
        for (var i = reach; i < spectrum.Count - reach; i++)
        {
            var smooth = TensorPrimitives.Dot<double>(_sharp.Intensity.Slice(i - reach, _kernel.Length), _kernel);
            spectrum.Intensity[i] = Math.Max(0, smooth + (noise * _context.Dice.Normal()));
        }
    }
}
