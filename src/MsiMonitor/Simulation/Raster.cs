using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation;

/// <summary>The stage's path. The default runs left to right, top to bottom, flying back after each line.</summary>
/// <param name="IsVertical">Lines are columns.</param>
/// <param name="Meanders">Every second line runs backwards.</param>
internal readonly record struct Raster(bool IsVertical = false, bool Meanders = false, bool FromRight = false, bool FromBottom = false)
{
    /// <summary>The lines that cover a box, each with its pixels in acquisition order.</summary>
    public IEnumerable<IEnumerable<Pixel>> Lines(Pixel topLeft, int width, int height)
    {
        var (columns, rows) = (Steps(topLeft.X, width, FromRight), Steps(topLeft.Y, height, FromBottom));
        var (across, along) = IsVertical ? (columns, rows) : (rows, columns);
        var (isVertical, meanders) = (IsVertical, Meanders);
        return across.Select((line, index) => (meanders && index % 2 == 1 ? along.Reverse() : along)
            .Select(step => isVertical ? new Pixel(line, step) : new Pixel(step, line)));
    }

    public override string ToString() =>
        $"{(IsVertical ? "vertical" : "horizontal")} {(Meanders ? "meander" : "flyback")} "
        + $"from {(FromBottom ? "bottom" : "top")} {(FromRight ? "right" : "left")}";

    private static IEnumerable<int> Steps(int first, int count, bool backwards) =>
        backwards ? Enumerable.Range(first, count).Reverse() : Enumerable.Range(first, count);
}
