namespace MsiMonitor.Analysis.Calibration;

/// <summary>A measure's agreement with all the rated pairs, and with those on which the raters agreed best.</summary>
internal sealed record MeasureAgreement(string Name, Agreement? All, Agreement? HighAgreement)
{
    public static MeasureAgreement Of(string name, IReadOnlyList<RatedPair> pairs, Func<RatedPair, double?> difference) =>
        new(name, Agreement.Of(pairs, difference), Agreement.Of(pairs.Where(pair => pair.IsHighAgreement), difference));
}
