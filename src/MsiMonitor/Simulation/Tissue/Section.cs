using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>One cut of an organ, mounted in a box of the slide: a little distorted, and perhaps torn.</summary>
internal sealed class Section
{
    private const double TearHalfWidth = 0.015;

    private readonly Anatomy _anatomy;
    private readonly Outline _outline;
    private readonly (double X, double Y) _centre;
    private readonly (double X, double Y) _radius;
    private readonly (SmoothField U, SmoothField V) _distortion;
    private readonly (double U, double V, double Radius)[] _holes;
    private readonly (double Sin, double Cos)? _tear;
    private readonly double _rimPixels;

    public Section(Scenario scenario, Anatomy anatomy, Pixel topLeft, int width, int height, Dice dice)
    {
        (_anatomy, _outline) = (anatomy, scenario.Outline);
        _rimPixels = _outline == Outline.SectionAlone ? 0 : dice.Uniform(_outline == Outline.SectionWithRim ? 1.5 : 0, 4);
        var zoom = _outline switch
        {
            Outline.FilledRectangle => 1.6,
            Outline.SectionOnMatrix => dice.Uniform(0.75, 0.92),
            _ => 1 - (2 * _rimPixels / Math.Max(16, Math.Min(width, height))),
        };
        _centre = (topLeft.X + ((width - 1) / 2.0), topLeft.Y + ((height - 1) / 2.0));
        _radius = (zoom * width / 2, zoom * height / 2);
        _distortion = (new SmoothField(dice, wavelength: 1.3), new SmoothField(dice, wavelength: 1.3));
        _holes = [.. Enumerable.Range(0, scenario.IsTorn ? 1 + dice.Below(3) : 0)
            .Select(_ => (dice.Uniform(-0.6, 0.6), dice.Uniform(-0.6, 0.6), dice.Uniform(0.04, 0.14)))];
        _tear = scenario.IsTorn ? Math.SinCos(dice.Uniform(0, Math.Tau)) : null;
    }

    /// <summary>What lies under the pixel, or null if the operator left it out.</summary>
    public Site? At(Pixel pixel, int line)
    {
        var (u, v) = ((pixel.X - _centre.X) / _radius.X, (pixel.Y - _centre.Y) / _radius.Y);
        (u, v) = (u + (_anatomy.Distortion * _distortion.U.At(u, v)), v + (_anatomy.Distortion * _distortion.V.At(u, v)));

        // Distances in pixels, positive on tissue.
        var scale = Math.Min(_radius.X, _radius.Y);
        var toEdge = _outline == Outline.FilledRectangle ? double.PositiveInfinity : scale * _anatomy.Depth(u, v);
        var toHole = scale * DistanceToHole(u, v);
        var isMeasured = _outline switch
        {
            Outline.FilledRectangle or Outline.SectionOnMatrix => true,
            Outline.SectionAlone => Math.Min(toEdge, toHole) > 0,
            _ => toEdge > -_rimPixels,
        };
        if (!isMeasured)
        {
            return null;
        }

        var shares = new double[Anatomy.Compartments];
        shares[0] = 1;
        _anatomy.Draw(u, v, shares);
        var depth = Math.Min(Math.Min(toEdge, toHole), scale * DistanceToTear(u, v));

        // The spray washes a little of the analytes a pixel or two beyond the edge.
        var coverage = Math.Max(Math.Clamp(depth + 0.5, 0, 1), 0.05 * Math.Exp(Math.Min(depth, 0)));
        return new Site(pixel, line, coverage, shares);
    }

    private double DistanceToHole(double u, double v)
    {
        var nearest = double.PositiveInfinity;
        foreach (var hole in _holes)
        {
            nearest = Math.Min(nearest, double.Hypot(u - hole.U, v - hole.V) - hole.Radius);
        }

        return nearest;
    }

    /// <summary>The tear is a wedge that opens from near the centre to the edge.</summary>
    private double DistanceToTear(double u, double v)
    {
        if (_tear is not var (sin, cos))
        {
            return double.PositiveInfinity;
        }

        var outwards = (u * cos) + (v * sin) - 0.2;
        return Math.Max(-outwards, Math.Abs((v * cos) - (u * sin)) - (TearHalfWidth * (1 + (3 * outwards))));
    }
}
