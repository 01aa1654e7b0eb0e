namespace MsiMonitor.Simulation.Tissue;

/// <summary>What the slide gives where no tissue lies. Levels are total signals, relative to the tissue's mean.</summary>
internal enum BackgroundKind
{
    /// <summary>The matrix's ions alone, stronger than on tissue.</summary>
    Matrix,

    /// <summary>No ions at all, as when an export masks the background.</summary>
    Empty,

    /// <summary>The tissue's own ions at 10% to 45%, evenly, with a halo round the section.</summary>
    Dim,

    /// <summary>The tissue's own ions at a few percent, in rough patches with many empty pixels, and a halo.</summary>
    Sparse,

    /// <summary>The same ions in other proportions, 1.5 to 3 times as bright, and suppressed near the section.</summary>
    Bright,

    /// <summary>About as bright as the tissue, but rich in ions that are weak there, as an embedding medium is.</summary>
    Foreign,
}
