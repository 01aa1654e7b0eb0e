namespace MsiMonitor.Checks.Section;

/// <summary>What of the tissue's own ions tells it from the background.</summary>
internal enum TissueScore
{
    /// <summary>Their intensity. The background is empty, dimmer, or made of other ions.</summary>
    Signal,

    /// <summary>Their share of the pixel. The background has them too, among more of others.</summary>
    Share,
}

/// <summary>Tells tissue from background: a pixel is tissue if the logarithm of its score reaches the threshold.</summary>
/// <param name="OwnIons">1 for each tracked ion that is the tissue's own, else 0.</param>
internal sealed record TissueRule(TissueScore Score, float[] OwnIons, double Threshold)
{
    /// <summary>Keeps the odds of a pixel that holds nothing else finite.</summary>
    private const double LeastRest = 0.01;

    /// <summary>The part of the score that a pixel's type decides.</summary>
    public double ScoreOf(SpectralType type) => type.ShareOf(OwnIons) is var share && Score == TissueScore.Signal
        ? Math.Log(share)
        : Math.Log(share / (1 - share + LeastRest));

    /// <summary>The whole score of a pixel, given that of its type.</summary>
    public double ScoreOf(double typeScore, float level) =>
        Score == TissueScore.Signal || float.IsNegativeInfinity(level) ? typeScore + level : typeScore;

    /// <summary>The level from which on a pixel of this type is tissue.</summary>
    public double LeastLevel(SpectralType type) => Score == TissueScore.Signal ? Threshold - ScoreOf(type)
        : ScoreOf(type) >= Threshold ? double.MinValue
        : double.PositiveInfinity;
}
