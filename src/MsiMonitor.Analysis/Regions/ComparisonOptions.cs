namespace MsiMonitor.Analysis.Regions;

/// <summary>The defaults are the workflow of Cassese et al. 2016.</summary>
internal sealed record ComparisonOptions
{
    public bool NormalizeTic { get; init; } = true;

    public bool TakeLogarithm { get; init; } = true;

    /// <summary>The one neighbourhood radius to fit, in pixels. Null lets it grow from 1.</summary>
    public int? Distance { get; init; }

    public int MaxDistance { get; init; } = 10;

    /// <summary>Whether the radius stops growing once the p-values no longer change.</summary>
    public bool StopsEarly { get; init; } = true;

    /// <summary>Whether each feature keeps its fit of lowest AIC, and not that at the largest radius.</summary>
    public bool ChoosesByAic { get; init; } = true;

    /// <summary>Regions of up to so many pixels get exact eigenvalues, whose cost grows with the cube.</summary>
    public int ExactPixels { get; init; } = 2000;

    /// <summary>For the probes of the approximations.</summary>
    public int Seed { get; init; } = 1;
}
