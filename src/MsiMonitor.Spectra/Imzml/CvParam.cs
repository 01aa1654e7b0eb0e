namespace MsiMonitor.Spectra.Imzml;

/// <summary>A term and its value as a number, NaN if it is none. A double holds every offset below 8 PiB exactly.</summary>
internal readonly record struct CvParam(CvTerm Term, double Number)
{
    /// <summary>The term's name in the file. Like the other texts it is kept only in the header, and for an unknown compression.</summary>
    public string? Name { get; init; }

    public string? Text { get; init; }

    public string? Unit { get; init; }
}
