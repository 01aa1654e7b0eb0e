using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Features;

/// <summary>How spectra become a <see cref="FeatureTable"/>. Peak tables keep their columns, whatever is set here.</summary>
internal sealed record FeatureOptions
{
    /// <summary>The table is made of one kind of spectrum: the main one of those that this admits.</summary>
    public KindChoice Kind { get; init; }

    /// <summary>How far a peak may lie from its feature's centre. Null follows the data's resolution.</summary>
    public Tolerance? Tolerance { get; init; }

    /// <summary>Peaks below this intensity are noise. The default of 0 drops none.</summary>
    public double Threshold { get; init; }

    /// <summary>A feature must be in at least this many pixels. Null is 1% of the smallest run, rounded up.</summary>
    public int? MinPixels { get; init; }

    /// <summary>Keeps this many features, those of the largest total intensity. Null keeps all.</summary>
    public int? MaxFeatures { get; init; }

    /// <summary>Takes out the shift that a spectrum's masses have in common before its peaks are grouped.</summary>
    public bool AlignMasses { get; init; }

    /// <summary>Scales each row so that its sum is the mean of the rows' sums.</summary>
    public bool NormalizeTic { get; init; }

    /// <summary>The largest table to build. The default is three quarters of the memory that the process may use.</summary>
    public long MaxBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;
}
