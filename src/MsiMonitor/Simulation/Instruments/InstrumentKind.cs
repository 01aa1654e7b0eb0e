namespace MsiMonitor.Simulation.Instruments;

internal enum InstrumentKind
{
    /// <summary>Centroids of lipids and metabolites, without widths.</summary>
    Orbitrap,

    /// <summary>The same with widths, at a resolving power of 35,000.</summary>
    QTof,

    /// <summary>Profile spectra of proteins from 2 to 20 kDa, at a resolving power of 700.</summary>
    LinearTof,
}
