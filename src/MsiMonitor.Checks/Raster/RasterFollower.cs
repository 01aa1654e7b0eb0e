using System.Numerics;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Raster;

/// <summary>
/// Works out the raster from the positions alone, because the scan terms in headers are often absent or wrong. A line is a stretch
/// of pixels that share one coordinate and move one way along the other.
/// </summary>
internal sealed class RasterFollower
{
    /// <summary>By this many steps one axis must lead the other before the lines are taken to run along it.</summary>
    private const int DecisiveLead = 6;

    private const int BatchLength = 128;

    /// <summary>Bounds the memory of a line. Twice the width of a slide at 10 µm.</summary>
    private const int MaxLineLength = 16_384;

    private Pixel? _last;
    private int _horizontalLead;
    private long _pitch;
    private int _length;
    private int _direction;

    /// <summary>Null until the pixels have shown a raster.</summary>
    public bool? IsHorizontal { get; private set; }

    /// <summary>How many raster lines have begun.</summary>
    public int Lines { get; private set; }

    /// <summary>Places the next pixel. <c>Starts</c> is null if it continues the current line.</summary>
    public (LineKind? Starts, long Along) Place(Pixel pixel)
    {
        var (dx, dy) = ((long)pixel.X - (_last ?? pixel).X, (long)pixel.Y - (_last ?? pixel).Y);
        var before = (IsHorizontal, _pitch);
        Vote(dx, dy);
        var (along, stepAlong, stepAcross) = IsHorizontal == false ? (pixel.Y, dy, dx) : (pixel.X, dx, dy);

        LineKind? starts = IsHorizontal switch
        {
            null => _last is null || _length == BatchLength ? LineKind.Batch : null,
            _ when before != (IsHorizontal, _pitch) => LineKind.FirstOfRegion,
            _ when stepAcross != 0 => Math.Abs(stepAcross) <= 2 * _pitch ? LineKind.Adjacent : LineKind.FirstOfRegion,
            _ when stepAlong == 0 || Math.Sign(stepAlong) == -_direction || _length == MaxLineLength => LineKind.FirstOfRegion,
            _ => null,
        };

        (_length, _direction) = starts is null ? (_length + 1, Math.Sign(stepAlong)) : (1, 0);
        Lines += starts is LineKind.Adjacent or LineKind.FirstOfRegion ? 1 : 0;
        _last = pixel;
        return (starts, IsHorizontal is null ? _length : (long)Math.Floor((double)along / _pitch));
    }

    private void Vote(long dx, long dy)
    {
        var isStraight = (dx == 0) != (dy == 0);
        if (isStraight)
        {
            // Some writers number pixels in steps of more than one.
            _pitch = _pitch == 1 ? 1 : (long)BigInteger.GreatestCommonDivisor(_pitch, dx + dy);
            _horizontalLead = Math.Clamp(_horizontalLead + (dy == 0 ? 1 : -1), -DecisiveLead, DecisiveLead);
        }
        else if (IsHorizontal is null)
        {
            // In a random order a step is straight now and then by chance, and those must not add up.
            _horizontalLead -= Math.Sign(_horizontalLead);
        }

        if (Math.Abs(_horizontalLead) == DecisiveLead)
        {
            IsHorizontal = _horizontalLead > 0;
        }
    }
}
