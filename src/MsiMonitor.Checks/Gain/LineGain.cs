using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Gain;

/// <summary>One line's gain, as logarithms from an arbitrary start. Either figure is null where it cannot be measured.</summary>
/// <param name="Section">Counts the sections, or the parts of one that a gap divides. Tissue is compared within one only.</param>
/// <param name="Tissue">Of the tissue's own ions.</param>
/// <param name="Matrix">Of the matrix's ions.</param>
internal sealed record LineGain(int Line, Onset Start, int Section, Estimate? Tissue, Estimate? Matrix)
{
    /// <summary>What <see cref="Tissue"/> was when it was measured, whatever has been made of those pixels since.</summary>
    public Estimate? AsMeasured { get; } = Tissue;

    /// <summary>Whether <see cref="Matrix"/> was taken beside the tissue, and so owes nothing to anatomy.</summary>
    public bool IsMatrixBare { get; init; }

    /// <summary>Of a background that is a dimmer copy of the tissue. It need not follow a fault, so it refutes none.</summary>
    public Estimate? Background { get; init; }

    /// <summary>How many pixels of tissue the line has.</summary>
    public int Width { get; init; }

    public Signature[] Probes { get; init; } = [];

    /// <summary>False once what it was measured on has turned out not to be tissue.</summary>
    public bool IsMeasured => Tissue is not null || Matrix is not null;

    /// <summary>All of the changes from line to line, weighed by their errors and added up: best over a few lines.</summary>
    public Estimate Combined { get; init; }
}
