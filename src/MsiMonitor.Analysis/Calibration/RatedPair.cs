namespace MsiMonitor.Analysis.Calibration;

/// <summary>Two images, by name, and how much better people found the right one.</summary>
/// <param name="Rating">The raters' mean, on any scale. Negative favours the left image.</param>
internal sealed record RatedPair(string Left, string Right, double Rating)
{
    /// <summary>Whether the pair belongs to the subset on which the raters agreed best.</summary>
    public bool IsHighAgreement { get; init; }

    /// <summary>Each rater's own rating, where they are known.</summary>
    public IReadOnlyList<double> SingleRatings { get; init; } = [];

    /// <summary>The names of the images in <paramref name="pairs"/>, each once, in ordinal order.</summary>
    public static IReadOnlyList<string> ImagesOf(IEnumerable<RatedPair> pairs) =>
        [.. pairs.SelectMany(pair => new[] { pair.Left, pair.Right }).Distinct().Order(StringComparer.Ordinal)];
}
