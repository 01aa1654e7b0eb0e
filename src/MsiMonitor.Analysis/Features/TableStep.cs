namespace MsiMonitor.Analysis.Features;

/// <summary>What one step did to a table.</summary>
/// <param name="Step">Its name, in kebab-case.</param>
/// <param name="Summary">A sentence for people.</param>
internal sealed record TableStep(string Step, string Summary)
{
    public int FeaturesRemoved { get; init; }

    public int PixelsRemoved { get; init; }

    /// <summary>The non-zero values that went, with their feature, with their pixel or alone.</summary>
    public long PeaksRemoved { get; init; }

    public static TableStep Threshold(double threshold, long peaks) =>
        new("threshold", FormattableString.Invariant($"Removed {peaks:N0} peaks below {threshold}.")) { PeaksRemoved = peaks };

    public static TableStep PixelFilter(int minPixels, int features, long peaks) =>
        new("pixel-filter", FormattableString.Invariant($"Removed {features:N0} features found in fewer than {minPixels:N0} pixels."))
        {
            FeaturesRemoved = features,
            PeaksRemoved = peaks,
        };

    public static TableStep MaxFeatures(int kept, int features, long peaks) =>
        new("max-features", FormattableString.Invariant($"Removed {features:N0} features weaker than the strongest {kept:N0}."))
        {
            FeaturesRemoved = features,
            PeaksRemoved = peaks,
        };
}
