using System.Numerics.Tensors;
using MsiMonitor.Analysis.Cleaning;
using MsiMonitor.Analysis.Factors.Mcr;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Checks;
using MsiMonitor.Reports.Figures;
using MsiMonitor.Spectra;

namespace MsiMonitor.Reports;

/// <summary>What a run's sections share. Each part is computed when first asked for, and one that fails fails only those who ask.</summary>
internal sealed class RunStudy
{
    /// <summary>These bound the time and memory of a large run. The page says where one applies.</summary>
    public const int MaxFeatures = 1000, McrFeatures = 300, McrComponents = 12;

    /// <summary>With fewer pixels, a component is just one of them.</summary>
    public const int FewestToUnmix = 50;

    public const string RasterMark = " (follows the raster)";

    private readonly Lazy<FeatureTable> _table;
    private readonly Lazy<CloseLook> _closeLook;
    private readonly Lazy<McrResult> _mcr;
    private readonly Lazy<MatrixRegion?> _margin;

    public RunStudy(ReportInput input, int seed, CancellationToken cancellation)
    {
        (Input, Seed, Cancellation) = (input, seed, cancellation);
        Survey = RunSurvey.Of(input, seed, cancellation);
        var features = Features(Survey.Options, MaxFeatures) with { Kind = KindChoice.Only(Survey.Kind) };
        _table = new(() => FeatureTableBuilder.Build([input.Open], features, null, cancellation));
        _closeLook = new(() => CloseLook.Of(this));
        _margin = new(() => input.Corners is { } legs
            ? MatrixRegion.Corners(Table, legs)
            : MatrixRegion.Background([.. Enumerable.Range(0, Survey.Pixels.Length).Select(Survey.IsBackground)]));
        _mcr = new(() => Resolve(ForUnmixing(McrFeatures), seed, cancellation));
    }

    public ReportInput Input { get; }

    public int Seed { get; }

    public CancellationToken Cancellation { get; }

    public RunSurvey Survey { get; }

    /// <summary>Its rows are the survey's pixels.</summary>
    public FeatureTable Table => _table.Value;

    public CloseLook CloseLook => _closeLook.Value;

    /// <summary>Of the <see cref="McrFeatures"/> strongest features.</summary>
    public McrResult Mcr => _mcr.Value;

    public Maps Maps => field ??= new Maps(Survey.Header, Array.ConvertAll(Survey.Pixels, pixel => pixel.Pixel));

    public MaldiMatrix? Matrix => Survey.Assessment.Matrix is { } name ? MatrixLibrary.Named(name) : null;

    /// <summary>The corners that the user marked as bare, or else the checks' background; null if the run has none.</summary>
    public MatrixRegion? Margin => _margin.Value;

    public double[] MeanSpectrum => field ??= Mean();

    /// <summary>How close a peak must lie to a calculated mass to be named after it.</summary>
    public Tolerance Naming => Table.Tolerance is { } own && own.At(500) > Tolerance.Ppm(10).At(500) ? own : Tolerance.Ppm(10);

    /// <summary>The m/z of the features that the checks found to follow the raster.</summary>
    public double[] RasterFeatures => field ??=
    [
        .. from ion in Survey.Assessment.Ions
           where ion.FollowsRaster
           let nearest = Table.Mz.MinBy(mz => Math.Abs(mz - ion.Mz))
           where Math.Abs(nearest - ion.Mz) <= Math.Max(Naming.At(ion.Mz), ion.Mz * 1e-6 * Survey.Assessment.TolerancePpm ?? 0)
           select nearest,
    ];

    /// <summary>An ion's m/z as every list gives it, with a mark if its image follows the raster.</summary>
    public string Listed(double mz) => RasterFeatures.Contains(mz) ? $"{mz.AsMz()}{RasterMark}" : mz.AsMz();

    public static FeatureOptions Features(CheckOptions checks, int most) =>
        new() { AlignMasses = true, MaxFeatures = most, Tolerance = checks.TolerancePpm is { } ppm ? Tolerance.Ppm(ppm) : null };

    public static McrResult Resolve(FeatureTable table, int seed, CancellationToken cancellation) =>
        CurveResolution.Run(Unmixable(table), new McrOptions { MaxComponents = McrComponents, Seed = seed }, null, cancellation);

    /// <summary>The columns of the highest mean intensity, in the table's order.</summary>
    public int[] Strongest(int count) =>
        [.. Enumerable.Range(0, Table.Features).OrderByDescending(i => MeanSpectrum[i]).Take(count).Order()];

    public FeatureTable ForUnmixing(int features) => Unmixable(Table).Select(Strongest(features));

    /// <summary>A sentence if only the strongest features are used, else nothing.</summary>
    public string Restriction(int count) =>
        Table.Features > count ? $" It uses the {count} strongest of the {Table.Features:N0} features." : "";

    /// <summary>The listed matrix ion that a feature is, if any.</summary>
    public MatrixIon? MatrixIonAt(double mz) => Matrix?.Ions.FirstOrDefault(ion => Math.Abs(ion.Mz - mz) <= Naming.At(mz)
        && (Survey.Header.Polarity == Polarity.Unknown || ion.Polarity == Survey.Header.Polarity));

    private static FeatureTable Unmixable(FeatureTable table) => table.Rows >= FewestToUnmix
        ? table
        : throw new NotComputableException($"components mean nothing in {table.Rows} pixels; it takes {FewestToUnmix}.");

    private double[] Mean()
    {
        var (sums, row) = (new double[Table.Features], new double[Table.Features]);
        for (var i = 0; i < Table.Rows; i++)
        {
            TensorPrimitives.ConvertTruncating<float, double>(Table.Row(i), row);
            TensorPrimitives.Add<double>(sums, row, sums);
        }

        return Array.ConvertAll(sums, sum => sum / Table.Rows);
    }
}
