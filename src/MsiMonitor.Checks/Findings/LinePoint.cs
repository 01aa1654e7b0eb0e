using MsiMonitor.Checks.Summary;

namespace MsiMonitor.Checks.Findings;

/// <summary>One raster line's point on the run's curves. Each figure is null where it cannot be measured.</summary>
/// <param name="Line">Counts from 1.</param>
/// <param name="Spectrum">The index of its first spectrum, as in <see cref="Alert.FirstSpectrum"/>.</param>
internal sealed record LinePoint(int Line, int Spectrum)
{
    public double? MedianTic { get; init; }

    /// <summary>The instrument's sensitivity on this line, apart from anatomy, as a multiple of what was typical before any loss.</summary>
    public double? Gain { get; init; }

    /// <summary>The standard error of the gain's natural logarithm, against the lines just before.</summary>
    public double? GainError { get; init; }

    public double? MatrixSignal { get; init; }

    public double? MassDriftPpm { get; init; }

    public double? MassErrorPpm { get; init; }

    public double? ResolvingPower { get; init; }

    /// <summary>Like the three scores below, it covers the lines up to this one, and only some points have it.</summary>
    public double? MadStd11 { get; init; }

    public double? SpatialChaos { get; init; }

    public double? MoranI { get; init; }

    public double? Quality { get; init; }

    public LinePoint With(ScoreMedians? scores) =>
        this with { MadStd11 = scores?.MadStd11, SpatialChaos = scores?.SpatialChaos, MoranI = scores?.MoranI, Quality = scores?.Quality };
}
