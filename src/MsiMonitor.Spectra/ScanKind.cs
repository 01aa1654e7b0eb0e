namespace MsiMonitor.Spectra;

/// <summary>
/// What a spectrum measured. Spectra of different kinds hold different ions, and must be neither pooled nor compared.
/// The default is MS1 of unknown polarity.
/// </summary>
internal readonly record struct ScanKind(int MsLevel, Polarity Polarity)
{
    /// <summary>PSI-MS sets no limit, but no instrument goes further.</summary>
    public const int MaxMsLevel = 10;

    // Stored less one, so that the default equals MS1.
    private readonly int _fragmentations = Math.Max(1, MsLevel) - 1;

    /// <summary>From 1. Anything lower is taken for 1.</summary>
    public int MsLevel { get => _fragmentations + 1; init => _fragmentations = Math.Max(1, value) - 1; }

    public bool IsTandem => MsLevel > 1;

    /// <summary>As in a sentence: "positive MS1", "negative MS/MS", "MS3".</summary>
    public override string ToString() =>
        Polarity switch { Polarity.Positive => "positive ", Polarity.Negative => "negative ", _ => "" }
        + (MsLevel == 2 ? "MS/MS" : $"MS{MsLevel}");
}
