namespace MsiMonitor.Analysis.Calibration;

/// <summary>What a set of rated pairs says about each measure, and the model fitted to them.</summary>
/// <param name="Measures">Every candidate, the strongest correlation of either sign first.</param>
/// <param name="CrossValidated">The composite on images left out of its fit: what to expect on new ones.</param>
/// <param name="Fitted">The composite on the images it was fitted to, which flatters it.</param>
/// <param name="Penalty">The ridge penalty that was chosen.</param>
internal sealed record CalibrationResult(
    int Images,
    int Pairs,
    double? KrippendorffAlpha,
    IReadOnlyList<MeasureAgreement> Measures,
    MeasureAgreement CrossValidated,
    MeasureAgreement Fitted,
    double Penalty,
    QualityModel Model,
    IReadOnlyList<string> Notes);
