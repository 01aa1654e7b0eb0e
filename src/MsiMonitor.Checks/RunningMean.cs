namespace MsiMonitor.Checks;

/// <summary>A mean that grows value by value. NaN while it has none.</summary>
internal struct RunningMean
{
    private double _sum;

    public long Count { get; private set; }

    public readonly double Value => _sum / Count;

    /// <summary>Adds <paramref name="count"/> values that sum to <paramref name="sum"/>.</summary>
    public void Add(double sum, int count = 1) => (_sum, Count) = (_sum + sum, Count + count);

    public void Add(RunningMean other) => (_sum, Count) = (_sum + other._sum, Count + other.Count);

    /// <summary>The ratio of two means; null unless both are positive.</summary>
    public readonly double? Over(RunningMean other) => Value > 0 && other.Value > 0 ? Value / other.Value : null;
}
