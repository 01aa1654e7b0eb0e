namespace MsiMonitor.Spectra;

/// <summary>
/// What a spectrum measured. Spectra of different kinds hold different ions, and must be neither pooled nor compared.
/// The default is MS1 of unknown polarity.
/// </summary>
internal readonly record struct ScanKind(int MsLevel, Polarity Polarity)
{
    /// <summary>PSI-MS sets no limit. This one bounds the number of kinds in a run, and with it whatever is kept for each.</summary>
    public const int MaxMsLevel = 10;

    // Stored less one, so that the default equals MS1.
    private readonly int _fragmentations = Math.Clamp(MsLevel, 1, MaxMsLevel) - 1;

    /// <summary>From 1 to <see cref="MaxMsLevel"/>. Anything outside is taken for the nearer of the two.</summary>
    public int MsLevel { get => _fragmentations + 1; init => _fragmentations = Math.Clamp(value, 1, MaxMsLevel) - 1; }

    public bool IsTandem => MsLevel > 1;

    /// <summary>This kind, in <paramref name="polarity"/> if its own is unknown.</summary>
    public ScanKind Assuming(Polarity polarity) => Polarity == Polarity.Unknown ? this with { Polarity = polarity } : this;

    /// <summary>As in a sentence: "positive MS1", "negative MS/MS", "MS3".</summary>
    public override string ToString() =>
        Polarity switch { Polarity.Positive => "positive ", Polarity.Negative => "negative ", _ => "" }
        + (MsLevel == 2 ? "MS/MS" : $"MS{MsLevel}");
}
