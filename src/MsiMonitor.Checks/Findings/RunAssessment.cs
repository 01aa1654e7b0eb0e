namespace MsiMonitor.Checks.Findings;

/// <summary>The worst alert of a run, resolved or not, since spoiled pixels stay spoiled. With no pixel read, any alert fails.</summary>
internal enum Verdict
{
    Pass,
    Warn,
    Fail,
}

/// <summary>Everything the engine has concluded about a run so far. Immutable, so other threads may keep it.</summary>
internal sealed record RunAssessment
{
    public required Verdict Verdict { get; init; }

    /// <inheritdoc cref="RunMeasures.UsableShare"/>
    public double? UsableShare => Overall.UsableShare;

    /// <summary>Readable spectra, empty ones included.</summary>
    public required int Spectra { get; init; }

    public required int UnreadableSpectra { get; init; }

    public required int Lines { get; init; }

    /// <summary>Every alert raised, in order, resolved ones too.</summary>
    public required IReadOnlyList<Alert> Alerts { get; init; }

    public required IReadOnlyList<CheckStatus> Checks { get; init; }

    /// <summary>Over the most recent raster lines.</summary>
    public required RunMeasures Measures { get; init; }

    /// <summary>Over the whole run. The drift is the largest that it reached.</summary>
    public required RunMeasures Overall { get; init; }

    /// <summary>At most 256 lines, evenly spaced.</summary>
    public required IReadOnlyList<LinePoint> Curves { get; init; }

    /// <summary>Within this, peaks were taken for one ion; null while none is tracked.</summary>
    public double? TolerancePpm { get; init; }

    public double? MzMin { get; init; }

    public double? MzMax { get; init; }

    public required IReadOnlyList<TrackedIonScores> Ions { get; init; }

    /// <summary>The matrix's short name, if it is known.</summary>
    public string? Matrix { get; init; }

    /// <summary>Remarks on how the run was understood.</summary>
    public required IReadOnlyList<string> Notes { get; init; }
}

/// <summary>A run's figures. Each is null while it cannot be measured.</summary>
internal sealed record RunMeasures
{
    public double? MedianTic { get; init; }

    public double? PeaksPerPixel { get; init; }

    /// <summary>The share of pixels without a peak, 0 to 1.</summary>
    public double? EmptyShare { get; init; }

    /// <summary>The share of pixels that lie on tissue, 0 to 1.</summary>
    public double? TissueShare { get; init; }

    /// <summary>The share of the whole run's tissue pixels that no fault has touched, 0 to 1.</summary>
    public double? UsableShare { get; init; }

    /// <summary>How many of the tracked ions have shown structure within the tissue, through the whole run.</summary>
    public int? StructuredIons { get; init; }

    /// <summary>The reference peaks' shift since the start of the run.</summary>
    public double? MassDriftPpm { get; init; }

    /// <summary>Observed against calculated mass of the matrix ions or lock masses.</summary>
    public double? MassErrorPpm { get; init; }

    /// <summary>m/z over the full width at half maximum.</summary>
    public double? ResolvingPower { get; init; }

    /// <summary>The matrix ions' mean signal on matrix-only pixels over their mean on tissue, through the whole run.</summary>
    public double? MatrixSampleRatio { get; init; }

    /// <summary>The same, taking the corner triangles of the area acquired so far as matrix and the rest as sample.</summary>
    public double? CornerMatrixRatio { get; init; }

    /// <summary>The median over the tracked tissue ions, as are the three scores below.</summary>
    public double? MadStd11 { get; init; }

    public double? SpatialChaos { get; init; }

    public double? MoranI { get; init; }

    public double? Quality { get; init; }
}

/// <summary>A tracked ion's image scores over the most recent raster lines.</summary>
internal sealed record TrackedIonScores(double Mz, bool IsMatrix, double? MadStd11, double? SpatialChaos, double? MoranI, double? Quality)
{
    /// <summary>0 for the strongest of those listed.</summary>
    public int Rank { get; init; }

    /// <summary>Whether it stands alone, so that its mass can be followed.</summary>
    public bool IsReference { get; init; }

    /// <summary>Whether its image has streaks along the raster lines, beyond those of the gain.</summary>
    public bool FollowsRaster { get; init; }

    /// <summary>Its true m/z, if it is a listed matrix ion or a lock mass.</summary>
    public double? CalculatedMz { get; init; }
}
