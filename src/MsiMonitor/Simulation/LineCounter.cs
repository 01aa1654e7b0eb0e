using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation;

/// <summary>Follows any run's raster lines from its positions alone. Lines run along the axis of most steps so far.</summary>
internal sealed class LineCounter
{
    private Pixel? _previous;
    private int _horizontalLead;

    /// <summary>The line of the latest spectrum, from 0.</summary>
    public int Line { get; private set; }

    /// <summary>True if the spectrum begins a line after the first. A damaged one, whose position may be unknown, never does.</summary>
    public bool Advance(Spectrum spectrum)
    {
        if (spectrum.Damage is not null)
        {
            return false;
        }

        var previous = _previous ?? spectrum.Pixel;
        _previous = spectrum.Pixel;
        var (movedX, movedY) = (spectrum.Pixel.X != previous.X, spectrum.Pixel.Y != previous.Y);
        _horizontalLead += (movedX ? 1 : 0) - (movedY ? 1 : 0);
        var isNewLine = _horizontalLead >= 0 ? movedY : movedX;
        Line += isNewLine ? 1 : 0;
        return isNewLine;
    }
}
