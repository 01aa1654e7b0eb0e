namespace MsiMonitor.Checks.Signal;

/// <summary>
/// How the signal of the recent lines differs from that of earlier ones. Every figure is the natural logarithm of recent over earlier,
/// and null where the two samples have too little in common.
/// </summary>
/// <param name="IsStep">Whether the earlier lines lie right before the recent ones, so that a change is a step and not a fade.</param>
internal sealed record SignalChange(PixelSample Recent, PixelSample Earlier, bool IsStep)
{
    // Borders between kinds of tissue are seldom both this steep and this straight: to a seventh, and to a third everywhere.
    private const double CollapseLimit = -2;
    private const double CollapseEverywhere = -1.1;

    /// <summary>Below a thirtieth nothing but noise is left, which is a dropout or the section's end.</summary>
    private const double Vanished = -3.4;

    /// <summary>Between tissue pixels of like composition.</summary>
    public TissueChange? Like { get; init; }

    /// <summary>The share of both samples' pixels that found a like one in the other.</summary>
    public double LikeShare { get; init; }

    /// <summary>Over all tissue pixels, like or not.</summary>
    public TissueChange? All { get; init; }

    /// <summary>The matrix's ions beside the section, where there is no anatomy to confuse them.</summary>
    public Estimate? MatrixBeside { get; init; }

    /// <summary>The least fall of <see cref="MatrixBeside"/> in any one line.</summary>
    public double MatrixBesideEveryLine { get; init; }

    /// <summary>For a step: the sharpest fall from one line to the next at its start, if the lines since have not made up for it.</summary>
    public LineStep? Edge { get; init; }

    public Estimate? Matrix => MatrixBeside ?? Like?.Matrix;

    /// <summary>
    /// A fall so deep that weak ions sink below the detection threshold leaves no like pixels. It shows instead as a step of all the
    /// tissue, from end to end, while the section is about as wide as before.
    /// </summary>
    public TissueChange? Collapse => IsStep
        && All is { Tissue.Value: > Vanished and <= CollapseLimit, Everywhere: <= CollapseEverywhere }
        && Recent.Width / Earlier.Width is >= 0.6 and <= 1.3 ? All : null;
}

/// <summary>The change on tissue pixels.</summary>
/// <param name="Tissue">Of the tissue's own ions.</param>
/// <param name="Everywhere">Their least fall in any one line or any quarter along the lines. An instrument spares none.</param>
/// <param name="Matrix">Of the matrix's ions in the same pixels.</param>
internal sealed record TissueChange(Estimate Tissue, double Everywhere, Estimate? Matrix);
