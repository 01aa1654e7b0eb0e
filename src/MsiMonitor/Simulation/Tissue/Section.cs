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
    private readonly Cuts _cuts;
    private readonly double _yield;

    /// <param name="layout">Decides the cuts and the yield, so that the section is the same with and without them.</param>
    public Section(Scenario scenario, Anatomy anatomy, Box box, Dice dice, Dice layout)
    {
        (_anatomy, _outline, Box) = (anatomy, scenario.Outline, box);
        var (_, width, height) = box;
        _rimPixels = _outline == Outline.SectionAlone ? 0 : dice.Uniform(_outline == Outline.SectionWithRim ? 1.5 : 0, 4);
        var zoom = _outline switch
        {
            Outline.FilledRectangle => 1.6,
            _ when _outline.HasMargins() => dice.Uniform(0.75, 0.92),
            _ => 1 - (2 * _rimPixels / Math.Max(16, Math.Min(width, height))),
        };
        _centre = box.Centre;
        _radius = (zoom * width / 2, zoom * height / 2);
        _distortion = (new SmoothField(dice, wavelength: 1.3), new SmoothField(dice, wavelength: 1.3));
        _holes = [.. Enumerable.Range(0, scenario.IsTorn ? 1 + dice.Below(3) : 0)
            .Select(_ => (dice.Uniform(-0.6, 0.6), dice.Uniform(-0.6, 0.6), dice.Uniform(0.04, 0.14)))];
        _tear = scenario.IsTorn ? Math.SinCos(dice.Uniform(0, Math.Tau)) : null;
        _cuts = new Cuts(scenario, (Math.Min(_radius.X, width / 2.0), Math.Min(_radius.Y, height / 2.0)), layout);
        _yield = layout.LogNormal(scenario.SectionSpread);
    }

    public Box Box { get; }

    public double DistanceToCentre(Pixel pixel) => double.Hypot(pixel.X - _centre.X, pixel.Y - _centre.Y);

    /// <summary>What lies under the pixel, or null if the operator left it out.</summary>
    public Site? At(Pixel pixel, int line)
    {
        var (x, y) = (pixel.X - _centre.X, pixel.Y - _centre.Y);
        var (u, v) = (x / _radius.X, y / _radius.Y);
        (u, v) = (u + (_anatomy.Distortion * _distortion.U.At(u, v)), v + (_anatomy.Distortion * _distortion.V.At(u, v)));

        // Distances in pixels, positive on tissue.
        var scale = Math.Min(_radius.X, _radius.Y);
        var toRound = _outline == Outline.FilledRectangle ? double.PositiveInfinity : scale * _anatomy.Depth(u, v);
        var toEdge = Math.Min(toRound, _cuts.DistanceToEnd(x, y));
        var toHole = scale * DistanceToHole(u, v);
        var isMeasured = _outline switch
        {
            _ when _outline == Outline.FilledRectangle || _outline.HasMargins() => true,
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
        var toTear = Math.Min(scale * DistanceToTear(u, v), _cuts.DistanceToTear(x, y));
        return new Site(pixel, line, Math.Min(Math.Min(toEdge, toHole), toTear), shares, _yield);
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
