using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Web.Api;

/// <param name="Values">Row by row. Null marks a cell that was not measured, which is not the same as zero.</param>
/// <param name="Labels">The number of each cell's <see cref="PixelLabel"/>. Null for a run that was stored without them.</param>
internal sealed record TicView(int X, int Y, int Step, int Width, int Height, IEnumerable<float?> Values, IEnumerable<int>? Labels)
{
    public static TicView Of(TicImage tic) => new(
        tic.Image.Origin.X,
        tic.Image.Origin.Y,
        tic.Step,
        tic.Image.Width,
        tic.Image.Height,
        tic.Image.Values.Select(value => float.IsFinite((float)value) ? (float?)value : null),
        tic.Labels?.Select(label => (int)label));
}
