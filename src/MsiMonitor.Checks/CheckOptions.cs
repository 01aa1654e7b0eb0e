using System.ComponentModel.DataAnnotations;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Checks.Detectors;

namespace MsiMonitor.Checks;

/// <summary>Every setting of the engine and its checks. The field has no accepted alarm limits; these defaults are our own.</summary>
internal sealed class CheckOptions : IValidatableObject
{
    /// <summary>The matrix, by name or formula. Overrides the file's header; without either, the engine tries to recognise it.</summary>
    public string? Matrix { get; set; }

    /// <summary>Calculated m/z of matrix ions that are on no list.</summary>
    public double[] MatrixIons { get; set; } = [];

    /// <summary>Ions to track besides those that the engine picks.</summary>
    public double[] Ions { get; set; } = [];

    /// <summary>Calculated m/z of ions known to be in the sample, against which the mass error is measured.</summary>
    public double[] LockMasses { get; set; } = [];

    /// <summary>How many ions the engine may pick.</summary>
    [Range(16, 1000)]
    public int MaxIons { get; set; } = 160;

    /// <summary>Within this, two peaks are one ion. Unset, it follows the data's resolution.</summary>
    [Range(0.1, 20_000)]
    public double? TolerancePpm { get; set; }

    /// <summary>The largest sudden mass shift that is followed, and the largest offset that is found. At least three tolerances.</summary>
    [Range(1.0, 20_000)]
    public double SearchPpm { get; set; } = 100;

    /// <summary>A pixel is never tissue if the listed matrix ions leave no more than this share of its tracked signal to others.</summary>
    [Range(0.0, 0.9)]
    public double TissueShare { get; set; } = 0.03;

    /// <summary>The corner triangles' legs in pixels: one for all, or top left, top right, bottom left, bottom right.</summary>
    public double[] CornerLegs { get; set; } = [];

    /// <summary>For how many lines after it has resolved a root cause still silences its consequences.</summary>
    [Range(0, 1000)]
    public int SilenceLines { get; set; } = 12;

    public DropoutOptions Dropout { get; set; } = new();

    public SignalLossOptions SignalLoss { get; set; } = new();

    public StripesOptions Stripes { get; set; } = new();

    public SaturationOptions Saturation { get; set; } = new();

    public HotSpotsOptions HotSpots { get; set; } = new();

    public MassDriftOptions MassDrift { get; set; } = new();

    public MassOffsetOptions MassOffset { get; set; } = new();

    public ResolutionLossOptions ResolutionLoss { get; set; } = new();

    public MatrixLossOptions MatrixLoss { get; set; } = new();

    public MatrixDominanceOptions MatrixDominance { get; set; } = new();

    public EmptyPixelsOptions EmptyPixels { get; set; } = new();

    public StructureLossOptions StructureLoss { get; set; } = new();

    public LowStructureOptions LowStructure { get; set; } = new();

    public UnreadableOptions Unreadable { get; set; } = new();

    public StalledOptions Stalled { get; set; } = new();

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Matrix is not null && MatrixIons.Length == 0 && MatrixLibrary.Named(Matrix) is null)
        {
            yield return new(MatrixLibrary.Unknown(Matrix));
        }

        foreach (var (name, masses) in new[] { (nameof(MatrixIons), MatrixIons), (nameof(Ions), Ions), (nameof(LockMasses), LockMasses) })
        {
            if (masses.Length > 1000 || masses.Any(mz => mz <= 0))
            {
                yield return new($"{name} takes at most 1000 m/z values, each above 0", [name]);
            }
        }

        if (CornerLegs.Length is not (0 or 1 or 4) || CornerLegs.Any(leg => leg < 0))
        {
            yield return new($"{nameof(CornerLegs)} takes one length in pixels, or four; none may be negative", [nameof(CornerLegs)]);
        }
    }
}
