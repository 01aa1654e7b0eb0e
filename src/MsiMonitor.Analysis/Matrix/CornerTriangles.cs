using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Matrix;

/// <summary>The two legs of a corner's triangle, in pixels. A leg of 0 leaves that corner out.</summary>
internal readonly record struct CornerLegs(double AlongX, double AlongY)
{
    /// <summary>Whether the pixel this many steps from the corner lies short of the hypotenuse: a leg of n covers n pixels.</summary>
    public bool Cover(double dx, double dy) => (dx * AlongY) + (dy * AlongX) < AlongX * AlongY;
}

/// <summary>
/// The four right-angled triangles in the corners of a bounding box, where a rectangle drawn round a section holds matrix alone.
/// Each leg is a sixth of the box's width unless it is set. Top is the smallest y.
/// </summary>
/// <param name="Min">The box's smallest x and y, inclusive.</param>
/// <param name="Max">Its largest, inclusive.</param>
internal sealed record CornerTriangles(Pixel Min, Pixel Max)
{
    public CornerLegs TopLeft { get; init; } = DefaultLegs(Min, Max);

    public CornerLegs TopRight { get; init; } = DefaultLegs(Min, Max);

    public CornerLegs BottomLeft { get; init; } = DefaultLegs(Min, Max);

    public CornerLegs BottomRight { get; init; } = DefaultLegs(Min, Max);

    /// <summary>False outside the box.</summary>
    public bool Contains(Pixel pixel)
    {
        // In doubles, because positions may be any integers and their differences would overflow.
        var (left, right) = ((double)pixel.X - Min.X, (double)Max.X - pixel.X);
        var (top, bottom) = ((double)pixel.Y - Min.Y, (double)Max.Y - pixel.Y);
        return left >= 0 && right >= 0 && top >= 0 && bottom >= 0
            && (TopLeft.Cover(left, top) || TopRight.Cover(right, top)
                || BottomLeft.Cover(left, bottom) || BottomRight.Cover(right, bottom));
    }

    private static CornerLegs DefaultLegs(Pixel min, Pixel max)
    {
        var leg = ((double)max.X - min.X + 1) / 6;
        return new CornerLegs(leg, leg);
    }
}
