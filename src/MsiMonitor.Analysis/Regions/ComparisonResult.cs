namespace MsiMonitor.Analysis.Regions;

internal enum FeatureOutcome
{
    Fitted,

    /// <summary>It does not vary within the regions, so nothing is tested.</summary>
    Constant,

    /// <summary>CAR's likelihood is highest at the very end of λ's range. Its p-value is then not to be used; the other two are.</summary>
    LambdaAtBound,
}

/// <summary>What a comparison of regions found. The names are those of its JSON.</summary>
/// <param name="MaxDistance">The largest distance among which the features' fits were chosen.</param>
internal sealed record ComparisonResult(
    IReadOnlyList<RegionSize> Regions,
    int MaxDistance,
    IReadOnlyList<DistanceStep> Distances,
    Discoveries Discoveries,
    IReadOnlyList<FeatureComparison> Features,
    IReadOnlyList<string> Notes)
{
    /// <summary>By calibrated p and, where that has underflowed, by the effect in standard errors.</summary>
    public IEnumerable<FeatureComparison> ClearestFirst() => Features
        .OrderBy(feature => feature.CalibratedP ?? 2)
        .ThenByDescending(feature => Math.Abs(feature.CalibratedEffect / feature.CalibratedStandardError ?? 0));
}

internal sealed record RegionSize(string Name, int Pixels);

/// <summary>One distance that was fitted, and the two tests of its p-values against those of the distance before.</summary>
/// <param name="Significant">How many features have a p of 0.05 or less.</param>
/// <param name="AicError">The median standard error that large regions' approximate determinants add to the AIC; 0 if exact.</param>
internal sealed record DistanceStep(int Distance, int Significant, double? PairedTP, double? McNemarP, double AicError);

/// <summary>How many of the tested features have a q-value of 0.05 or less by each method.</summary>
/// <param name="LostToCar">How many of the t-test's discoveries are none by CAR.</param>
internal sealed record Discoveries(int Tested, int TTest, int Car, int Calibrated, int LostToCar, int LostToCalibrated);

/// <summary>With two regions, an effect is the later name's mean less the earlier's. With more, each p tests them all at once.</summary>
internal sealed record FeatureComparison(double Mz, FeatureOutcome Outcome, IReadOnlyList<double> Means)
{
    public double? TTestP { get; init; }

    public double? TTestQ { get; init; }

    public int? Distance { get; init; }

    public double? Lambda { get; init; }

    public double? Effect { get; init; }

    public double? StandardError { get; init; }

    public double? Aic { get; init; }

    public double? CarP { get; init; }

    public double? CarQ { get; init; }

    public double? CalibratedEffect { get; init; }

    public double? CalibratedStandardError { get; init; }

    public double? CalibratedP { get; init; }

    public double? CalibratedQ { get; init; }

    /// <summary>In the order of <see cref="ComparisonResult.Distances"/>.</summary>
    public IReadOnlyList<double> CarPByDistance { get; init; } = [];

    /// <summary>Each pair of regions, if there are more than two.</summary>
    public IReadOnlyList<Contrast> Contrasts { get; init; } = [];
}

/// <summary>The mean of <paramref name="To"/> less that of <paramref name="From"/>. Its p-values are not adjusted.</summary>
internal sealed record Contrast(
    string From, string To, double Effect, double StandardError, double CarP, double? CalibratedEffect, double? CalibratedP);
