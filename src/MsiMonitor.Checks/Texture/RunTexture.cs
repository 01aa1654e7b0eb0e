using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Texture;

/// <summary>The texture of the tracked ions over all of a run's tissue so far.</summary>
/// <param name="Lines">How many lines have crossed tissue.</param>
/// <param name="Start">The first of them.</param>
internal sealed record RunTexture(TextureSums Sums, IReadOnlyList<TrackedIon> Ions, int Lines, Onset Start)
{
    private const int MinPixels = 150;
    private const int TypicalIons = 32;

    /// <summary>In standard errors. It is high because many ions are tried.</summary>
    private const double Certainty = 3.5;

    /// <summary>Streaks of a tenth in the square roots, and so of a fifth in intensity, are plain to the eye.</summary>
    private const double VisibleStreaks = 0.1 * 0.1;

    /// <summary>How much of the typical strong ion's contrast is left a few pixels on, from 0 to 1. Null for too little tissue.</summary>
    public double? FarCorrelation =>
        TissueIons.OrderByDescending(Sums.Strength).Take(TypicalIons).MedianOf(ion => Sums.FarCorrelation(ion));

    private IEnumerable<int> TissueIons =>
        Enumerable.Range(0, Ions.Count).Where(ion => !Ions[ion].IsMatrix && Sums.Pixels(ion) >= MinPixels);

    /// <summary>How many of the tissue's ions have neighbours that agree at least this well. Null for too little tissue.</summary>
    public int? CountStructured(double leastCorrelation) => TissueIons.Any()
        ? TissueIons.Count(ion => Sums.Correlation(ion) >= Math.Max(leastCorrelation, Certainty / Math.Sqrt(Sums.Pixels(ion))))
        : null;

    public bool FollowsRaster(int ion) =>
        Sums.Streaks(ion) is var streaks && streaks.Value >= Math.Max(VisibleStreaks, Certainty * streaks.Error);
}
