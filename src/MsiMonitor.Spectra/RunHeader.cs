namespace MsiMonitor.Spectra;

/// <summary>What a run's file says about itself before its first spectrum. Null means that it does not say.</summary>
internal sealed record RunHeader
{
    public required string Name { get; init; }

    public Polarity Polarity { get; init; }

    /// <summary>The matrix as free text, such as "2,5-DHB, 30 mg/mL in 70% MeOH".</summary>
    public string? Matrix { get; init; }

    /// <summary>What the file calls its sample, which need not be the run's name.</summary>
    public string? Sample { get; init; }

    public string? Instrument { get; init; }

    public string? SerialNumber { get; init; }

    public double? PixelSizeMicrons { get; init; }

    /// <summary>The largest x and y that the file declares. A tile may declare its own, or those planned for its run.</summary>
    public Pixel? DeclaredRaster { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>For a peak table, the m/z of its columns in the file's order. They are labels: no pixel's own mass is kept.</summary>
    public IReadOnlyList<double>? Features { get; init; }
}
