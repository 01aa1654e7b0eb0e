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

    private Pixel? _lastSeen;
    private int _horizontalLead;
    private long _pitch;

    private Pixel? _lastPlaced;
    private (bool? IsHorizontal, long Pitch) _placedAs;
    private long _lineSpacing;
    private int _length;
    private int _direction;

    /// <summary>Null until the pixels have shown a raster.</summary>
    public bool? IsHorizontal { get; private set; }

    /// <summary>How many raster lines have begun.</summary>
    public int Lines { get; private set; }

    /// <summary>
    /// Takes note of the next pixel. True if it is the one that shows the raster: the caller then places the batch that it has begun
    /// once more, so that the opening pixels join their line and are never taken for a line of their own.
    /// </summary>
    public bool Observe(Pixel pixel)
    {
        var wasKnown = IsHorizontal is not null;
        Vote((long)pixel.X - (_lastSeen ?? pixel).X, (long)pixel.Y - (_lastSeen ?? pixel).Y);
        _lastSeen = pixel;
        return !wasKnown && IsHorizontal is not null;
    }

    /// <summary>Places a pixel that has been observed. <c>Starts</c> is null if it continues the current line.</summary>
    public (LineKind? Starts, long Along) Place(Pixel pixel)
    {
        var (dx, dy) = ((long)pixel.X - (_lastPlaced ?? pixel).X, (long)pixel.Y - (_lastPlaced ?? pixel).Y);
        var (along, stepAlong, stepAcross) = IsHorizontal == false ? (pixel.Y, dy, dx) : (pixel.X, dx, dy);

        // Lines may lie further apart than their pixels, as when those between them are of another kind of scan.
        LineKind? starts = IsHorizontal switch
        {
            null => _lastPlaced is null || _length == BatchLength ? LineKind.Batch : null,
            _ when _placedAs != (IsHorizontal, _pitch) => LineKind.FirstOfRegion,
            _ when stepAcross != 0 =>
                Math.Abs(stepAcross) <= 2 * _pitch || stepAcross == _lineSpacing ? LineKind.Adjacent : LineKind.FirstOfRegion,
            _ when stepAlong == 0 || Math.Sign(stepAlong) == -_direction || _length == MaxLineLength => LineKind.FirstOfRegion,
            _ => null,
        };

        (_length, _direction) = starts is null ? (_length + 1, Math.Sign(stepAlong)) : (1, 0);
        Lines += starts is LineKind.Adjacent or LineKind.FirstOfRegion ? 1 : 0;
        (_lastPlaced, _placedAs, _lineSpacing) = (pixel, (IsHorizontal, _pitch), starts is null ? _lineSpacing : stepAcross);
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
