namespace MsiMonitor.Checks.Raster;

/// <summary>What a pixel is made of and how bright it is: all that is needed to label it again once its ions are forgotten.</summary>
/// <param name="Type">Its spectral type; 0 if no ion was tracked yet.</param>
/// <param name="Level">The logarithm of its total ion current, evened out along the line and with a loss of gain undone.</param>
internal readonly record struct Signature(int Type, float Level)
{
    /// <summary>Of a pixel that has none of the tracked ions.</summary>
    public static Signature Empty { get; } = new(0, float.NegativeInfinity);

    public bool IsEmpty => float.IsNegativeInfinity(Level);
}
