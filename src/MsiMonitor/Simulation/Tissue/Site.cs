using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>What lies under one pixel.</summary>
/// <param name="Line">The raster line, from 0, counted over all regions.</param>
/// <param name="Coverage">1 on tissue, 0 on bare matrix, and between at an edge.</param>
/// <param name="Shares">How much of that tissue belongs to each compartment; they sum to 1.</param>
internal sealed record Site(Pixel Pixel, int Line, double Coverage, double[] Shares);
