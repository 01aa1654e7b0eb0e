namespace MsiMonitor.Simulation.Tissue;

internal enum TissueKind
{
    Brain,
    Kidney,
    Tumour,
    Layered,

    /// <summary>A tumour measured with few shots: a twentieth of the ions, and a quarter of the pixels empty. It is healthy.</summary>
    Weak,
}
