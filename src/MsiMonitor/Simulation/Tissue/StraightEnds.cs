namespace MsiMonitor.Simulation.Tissue;

/// <summary>Which ends of a section, in the order of acquisition, were trimmed nearly along the raster's lines.</summary>
internal enum StraightEnds
{
    None,
    First,
    Last,
    Both,
}
