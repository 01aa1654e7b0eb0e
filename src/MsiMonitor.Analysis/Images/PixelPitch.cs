using MathNet.Numerics;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>The step between neighbours' positions: above 1 if they are in micrometres, or only every so many lines are there.</summary>
internal readonly record struct PixelPitch(long X, long Y)
{
    /// <summary>A sentence if either step is above 1.</summary>
    public string[] Notes => X > 1 || Y > 1 ? [$"Positions step by {X} in x and {Y} in y; each step is taken as one pixel."] : [];

    /// <param name="pixels">At least one.</param>
    public static PixelPitch Of(IReadOnlyList<Pixel> pixels)
    {
        long Step(Func<Pixel, long> along) =>
            Math.Max(1, pixels.Select(pixel => along(pixel) - along(pixels[0])).Aggregate(Euclid.GreatestCommonDivisor));

        return new(Step(pixel => pixel.X), Step(pixel => pixel.Y));
    }

    /// <summary>The position in steps, so that neighbours differ by 1.</summary>
    public Pixel InSteps(Pixel pixel) => new((int)Math.Floor((double)pixel.X / X), (int)Math.Floor((double)pixel.Y / Y));
}
