namespace MsiMonitor.Spectra;

/// <summary>The kinds of spectrum that may be used. A null part leaves the matter open, so the default admits every kind.</summary>
internal readonly record struct KindChoice(int? MsLevel, Polarity? Polarity)
{
    public static KindChoice Only(ScanKind kind) => new(kind.MsLevel, kind.Polarity);

    public bool Admits(ScanKind kind) => (MsLevel ?? kind.MsLevel) == kind.MsLevel && (Polarity ?? kind.Polarity) == kind.Polarity;

    /// <summary>As before "spectra": "negative", "MS/MS", "negative MS/MS".</summary>
    public override string ToString() => MsLevel is { } level
        ? new ScanKind(level, Polarity ?? default).ToString()
        : Polarity?.ToString().ToLowerInvariant() ?? "";
}
