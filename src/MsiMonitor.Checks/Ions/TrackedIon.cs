namespace MsiMonitor.Checks.Ions;

/// <summary>An ion that the engine follows from the line after it was found to the end of the run.</summary>
/// <param name="mz">Where it lay, or would have lain, at the start of the run.</param>
internal sealed class TrackedIon(double mz)
{
    public double Mz => mz;

    /// <summary>Its full width at half maximum at the start of the run; NaN if the data has no widths.</summary>
    public double Width { get; init; } = double.NaN;

    /// <summary>Whether it stands so alone that the strongest peak near it must be it, however the masses have moved.</summary>
    public bool IsReference { get; set; }

    /// <summary>Whether it was about as strong at the start of the run, when there was no room for it. It is nothing new, then.</summary>
    public bool WasPassedOver { get; init; }

    public bool IsRequested { get; init; }

    /// <summary>Its true m/z, if it is a listed matrix ion or a lock mass.</summary>
    public double? CalculatedMz { get; set; }

    public bool IsListedMatrixIon { get; set; }

    /// <summary>Whether it is as strong beside the section as on it, like the matrix clusters that are on no list.</summary>
    public bool IsBackground { get; set; }

    public bool IsMatrix => IsListedMatrixIon || IsBackground;
}
