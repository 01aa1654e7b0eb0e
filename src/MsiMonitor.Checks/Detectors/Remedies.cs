namespace MsiMonitor.Checks.Detectors;

/// <summary>Why several checks cannot be measured, and what the user could do about it.</summary>
internal static class Remedies
{
    public const string NoPeaks =
        "No peak has recurred in 32 spectra. Acquire more than that, in a mass range that holds the sample's ions or the matrix's.";

    public const string TooLittleTissue = "Too little tissue lies side by side. Acquire a larger region, or one with smaller pixels.";

    public const string NoRaster = "The pixels follow no raster. Acquire line by line, and export them in that order.";

    public const string MayBeMargin = "All lines so far may lie beside the section. Wait for more of the run.";

    public const string NoMatrix =
        "No matrix ion was found. Set checks.matrix or checks.matrix_ions, or acquire a few pixels beside the section in each line.";

    public const string TooLittleMatrix =
        "Too few lines have matrix ions to compare. Acquire a few pixels beside the section in each line.";

    public static string ForMatrix(RunState run) => run.Catalogue.Ions.Any(ion => ion.IsMatrix) ? TooLittleMatrix : NoMatrix;
}
