namespace MsiMonitor.Simulation.Tissue;

/// <summary>
/// A section's straight ends and the tear through it. They lie one to four degrees off the raster's axes, where they mimic a fault best.
/// Positions are in pixels from the section's centre, and so are distances, which are positive on tissue.
/// </summary>
internal sealed class Cuts
{
    private readonly Scenario _scenario;
    private readonly RaggedLine _first;
    private readonly RaggedLine _last;
    private readonly RaggedLine _tear;
    private readonly double _tearHalfWidth;

    /// <param name="radius">Half the extent of the part of the section that is measured.</param>
    public Cuts(Scenario scenario, (double X, double Y) radius, Dice dice)
    {
        _scenario = scenario;
        var (along, across) = scenario.Raster.IsVertical ? (radius.Y, radius.X) : radius;
        _first = new RaggedLine(-across * dice.Uniform(0.4, 0.7), dice);
        _last = new RaggedLine(across * dice.Uniform(0.4, 0.7), dice);
        _tear = new RaggedLine((scenario.Tear == TearDirection.Along ? across : along) * dice.Uniform(-0.35, 0.35), dice);
        _tearHalfWidth = dice.Uniform(0.75, 2.5);
    }

    public double DistanceToEnd(double x, double y)
    {
        var (along, across) = InRaster(x, y);
        return _scenario.StraightEnds switch
        {
            StraightEnds.First => across - _first.At(along),
            StraightEnds.Last => _last.At(along) - across,
            StraightEnds.Both => Math.Min(across - _first.At(along), _last.At(along) - across),
            _ => double.PositiveInfinity,
        };
    }

    public double DistanceToTear(double x, double y)
    {
        var (along, across) = InRaster(x, y);
        return _scenario.Tear switch
        {
            TearDirection.Along => Math.Abs(across - _tear.At(along)) - _tearHalfWidth,
            TearDirection.Across => Math.Abs(along - _tear.At(across)) - _tearHalfWidth,
            _ => double.PositiveInfinity,
        };
    }

    /// <summary>Across grows from each line to the next.</summary>
    private (double Along, double Across) InRaster(double x, double y) =>
        _scenario.Raster.IsVertical ? (y, _scenario.Raster.FromRight ? -x : x) : (x, _scenario.Raster.FromBottom ? -y : y);

    private sealed class RaggedLine(double offset, Dice dice)
    {
        private readonly double _slope = Math.Tan(double.DegreesToRadians(dice.Uniform(1, 4))) * (dice.Chance(0.5) ? 1 : -1);
        private readonly double _raggedPixels = dice.Uniform(0.2, 0.8);
        private readonly SmoothField _rag = new(dice, wavelength: 10);

        public double At(double position) => offset + (_slope * position) + (_raggedPixels * _rag.At(position, 0));
    }
}
