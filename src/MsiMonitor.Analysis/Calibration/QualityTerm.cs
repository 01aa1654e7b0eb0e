namespace MsiMonitor.Analysis.Calibration;

/// <summary>One weighted measure of a <see cref="QualityModel"/>.</summary>
/// <param name="Measure">One of <see cref="QualityMeasures.Names"/>.</param>
/// <param name="Minimum">If given, a lower value of the measure counts as this one.</param>
/// <param name="Maximum">If given, a higher value of the measure counts as this one.</param>
internal sealed record QualityTerm(string Measure, double Weight, double? Minimum = null, double? Maximum = null)
{
    public double Of(double value) => Weight * Math.Clamp(value, Minimum ?? double.MinValue, Maximum ?? double.MaxValue);
}
