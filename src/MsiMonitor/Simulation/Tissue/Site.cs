using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>What lies under one pixel.</summary>
/// <param name="Line">The raster line, from 0, counted over all regions.</param>
/// <param name="Depth">Roughly the distance in pixels to the tissue's nearest edge, positive on tissue.</param>
/// <param name="Shares">How much of that tissue belongs to each compartment; they sum to 1.</param>
/// <param name="Yield">The factor on the signal of this pixel's section.</param>
internal sealed record Site(Pixel Pixel, int Line, double Depth, double[] Shares, double Yield)
{
    /// <summary>1 on tissue, 0 off it, and between at an edge, beyond which the spray washes a little of the analytes.</summary>
    public double Coverage { get; } = Math.Max(Math.Clamp(Depth + 0.5, 0, 1), 0.05 * Math.Exp(Math.Min(Depth, 0)));

    /// <summary>Whether tissue covers at least half of the pixel. Holes, tears and the halo are not tissue.</summary>
    public bool IsTissue => Depth >= 0;
}
