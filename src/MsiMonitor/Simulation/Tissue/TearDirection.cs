namespace MsiMonitor.Simulation.Tissue;

/// <summary>How a tear that parts a whole section lies to the raster's lines.</summary>
internal enum TearDirection
{
    None,
    Along,
    Across,
}
