using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>Gives each raster line a gain of its own.</summary>
/// <param name="lineGain">Asked once for each line, counted from the fault's onset.</param>
internal sealed class StripesFault(FaultContext context, Func<int, double> lineGain) : Fault
{
    private GainFault? _onLine;
    private int _line;

    public override void Spoil(Spectrum spectrum, Moment moment)
    {
        if (_onLine is null || moment.Line != _line)
        {
            var gain = context.Factor(lineGain(moment.Line));
            (_line, _onLine) = (moment.Line, new GainFault(context, _ => gain));
        }

        _onLine.Spoil(spectrum, moment);
    }
}
