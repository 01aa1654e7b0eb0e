namespace MsiMonitor.Analysis.Spatial;

/// <summary>Moran's I and its test under randomisation.</summary>
/// <param name="I">Near 0 for noise and near 1 for a smooth image; negative where neighbours alternate.</param>
/// <param name="Z">Standard deviations by which I exceeds its mean over all shuffles of the pixels.</param>
/// <param name="P">One-sided: the chance of so large a Z if the pixels were in random order.</param>
internal readonly record struct MoranTest(double I, double Z, double P);

/// <summary>How far shuffling an image's pixels moves its Moran's I.</summary>
/// <param name="LargestPair">The most that any one pair of neighbours could add to I.</param>
internal readonly record struct MoranChance(double StandardDeviation, double LargestPair);
