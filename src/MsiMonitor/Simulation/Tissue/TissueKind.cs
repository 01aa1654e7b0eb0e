namespace MsiMonitor.Simulation.Tissue;

internal enum TissueKind
{
    Brain,
    Kidney,
    Tumour,
    Layered,

    /// <summary>A tumour measured with few shots: a twentieth of the ions, and 3% of the pixels empty. It is healthy.</summary>
    Weak,

    /// <summary>A seed, whose compartments' signals span a factor of 200.</summary>
    Grain,
}
