namespace MsiMonitor.Analysis.ControlCharts;

/// <summary>The directions in which a departure from the centre is bad.</summary>
internal enum Sides
{
    Both,
    Lower,
    Upper,
}

/// <summary>A way in which a chart signals.</summary>
/// <param name="Name">As in the settings and the API.</param>
/// <param name="Meaning">What it has seen, as a lower-case phrase.</param>
internal sealed record Rule(string Name, string Meaning)
{
    public static Rule Outlier { get; } = new("outlier", "one run far beyond the limits");

    public static Rule OneBeyond3 { get; } = new("1-3s", "one run beyond 3 SD");

    public static Rule TwoBeyond2 { get; } = new("2-2s", "two runs in a row beyond 2 SD");

    public static Rule RangeOf4 { get; } = new("R-4s", "two runs in a row beyond 2 SD on opposite sides");

    public static Rule FourBeyond1 { get; } = new("4-1s", "four runs in a row beyond 1 SD");

    public static Rule TenOnOneSide { get; } = new("10x", "ten runs in a row on one side of the centre");

    public static Rule MovingRange { get; } = new("moving-range", "a jump from the run before");

    public static Rule CusumMean { get; } = new("cusum-mean", "a shift by the cumulative sum");

    public static Rule CusumVariability { get; } = new("cusum-variability", "more scatter than in the guide set");

    public static Rule Ewma { get; } = new("ewma", "a shift of the weighted average");

    public static IReadOnlyList<Rule> All { get; } =
        [Outlier, OneBeyond3, TwoBeyond2, RangeOf4, FourBeyond1, TenOnOneSide, MovingRange, CusumMean, CusumVariability, Ewma];
}
