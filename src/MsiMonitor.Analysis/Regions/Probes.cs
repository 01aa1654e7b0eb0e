using System.Runtime.Intrinsics;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Regions;

/// <summary>
/// Vectors z whose z'Az sum to an estimate of the trace of A. Each has random signs on the pixels of one colour, and pixels of one colour
/// lie apart, so the large entries of A between near pixels add no error.
/// </summary>
internal static class Probes
{
    /// <summary>The eight colours from <paramref name="firstColour"/> on, side by side.</summary>
    /// <param name="side">The colours tile the slide in squares of this side, a power of two.</param>
    public static Vector512<double>[] Draw(ReadOnlySpan<Pixel> pixels, int side, int firstColour, int seed)
    {
        var random = new Random(seed);
        var probes = new Vector512<double>[pixels.Length];
        for (var i = 0; i < pixels.Length; i++)
        {
            var lane = (pixels[i].X & (side - 1)) + (side * (pixels[i].Y & (side - 1))) - firstColour;
            probes[i] = lane is >= 0 and < FeatureBlock.Lanes ? probes[i].WithElement(lane, (2.0 * random.Next(2)) - 1) : default;
        }

        return probes;
    }
}
