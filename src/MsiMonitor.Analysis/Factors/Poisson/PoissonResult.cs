namespace MsiMonitor.Analysis.Factors.Poisson;

internal sealed record PoissonOptions
{
    /// <summary>Null chooses the order at which χ²/df levels off.</summary>
    public int? Components { get; init; }

    public int MaxComponents { get; init; } = 20;

    /// <summary>Whether the order curve goes on after it has levelled off.</summary>
    public bool TriesEveryOrder { get; init; }

    public int Restarts { get; init; } = 5;

    /// <summary>The components, from 1, without each of which the pixels are tested too.</summary>
    public IReadOnlyList<int> Without { get; init; } = [];

    /// <summary>The intensity of one count. Null takes a stored model's, or else the level of χ²/df.</summary>
    public double? Scale { get; init; }

    public int Seed { get; init; } = 1;
}

/// <param name="Chi2PerDf">In units of intensity, so that its level is the scale.</param>
internal sealed record OrderPoint(int Components, double Chi2PerDf);

/// <summary>A linear Poisson model of one table. Amounts and their errors are in units of intensity.</summary>
/// <param name="Mz">Of the spectra's features.</param>
/// <param name="Scale">The intensity of one count; null if the model leaves no freedom to measure it, and then there are no errors.</param>
/// <param name="Chi2PerDf">In counts: 1 by construction, unless the scale was given or came with a stored model.</param>
/// <param name="PWithout">For each component that was left out, each pixel's p-value without it.</param>
internal sealed record PoissonResult(
    double[] Mz,
    Factorisation Model,
    double? Scale,
    double? Chi2PerDf,
    IReadOnlyList<OrderPoint> Curve,
    PixelErrors? Errors,
    IReadOnlyDictionary<int, double[]> PWithout,
    SelfChecks? Checks,
    IReadOnlyList<string> Notes)
{
    public bool IsTrusted => Checks is { Doubts: [] };

    /// <summary>The share of tested pixels that the model does not explain, at a p of 0.01. Chance alone gives 0.01.</summary>
    public double? RejectedShare =>
        Errors?.P.Where(double.IsFinite).ToArray() is [_, ..] p ? (double)p.Count(value => value < 0.01) / p.Length : null;

    /// <summary>One sentence on whether the errors and p-values hold.</summary>
    public string Trust => Checks switch
    {
        null => "There are no errors or p-values, because the model leaves no misfit to measure the noise by.",
        { Doubts: [] } => "The self-checks pass, so the errors and p-values can be trusted.",
        _ => $"The errors and p-values cannot be trusted: {string.Join("; ", Checks.Doubts)}.",
    };

    public StoredModel ToStored() => new(Mz, Model.Spectra, Scale, Model.Totals(0, Model.Amounts.Rows));
}
