namespace MsiMonitor.Spectra.Tables;

/// <summary>Turns stage positions in micrometres, whose y points up, into raster positions with (1, 1) at the top left.</summary>
internal sealed class StageRaster
{
    private readonly double _left;
    private readonly double _top;
    private readonly double? _pitchY;

    /// <param name="spots">At least one, in acquisition order, so that most follow a neighbour.</param>
    public StageRaster(IReadOnlyList<(double X, double Y)> spots)
    {
        (_left, _top) = (spots.Min(spot => spot.X), spots.Max(spot => spot.Y));
        var moves = spots.Zip(spots.Skip(1), (from, to) => (X: Math.Abs(to.X - from.X), Y: Math.Abs(to.Y - from.Y))).ToList();

        // Anything much shorter than the usual move is the stage's jitter.
        var jitter = Pitch(moves.Select(move => Math.Max(move.X, move.Y)), 0) / 8 ?? 0;
        (PitchX, _pitchY) = (Pitch(moves.Select(move => move.X), jitter), Pitch(moves.Select(move => move.Y), jitter));
    }

    /// <summary>The distance between columns, null if there is only one.</summary>
    public double? PitchX { get; }

    /// <summary>Null for a spot that lies more steps away than a position can count.</summary>
    public Pixel? ToPixel((double X, double Y) spot) =>
        (Index(spot.X - _left, PitchX), Index(_top - spot.Y, _pitchY)) is ( <= int.MaxValue and var x, <= int.MaxValue and var y)
            ? new Pixel((int)x, (int)y)
            : null;

    private static double Index(double distance, double? pitch) => 1 + Math.Round(distance / pitch ?? 0);

    /// <summary>
    /// The mean of the moves of one step, which the lower quartile is. Averaging keeps rounding from adding up along a line.
    /// </summary>
    private static double? Pitch(IEnumerable<double> moves, double jitter)
    {
        var sorted = moves.Where(move => move > jitter).Order().ToList();
        return sorted.Count == 0 ? null : sorted.Where(move => Math.Abs((move / sorted[(sorted.Count - 1) / 4]) - 1) < 0.3).Average();
    }
}
