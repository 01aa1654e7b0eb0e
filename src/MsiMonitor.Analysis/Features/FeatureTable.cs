using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Features;

/// <summary>The rows of a <see cref="FeatureTable"/> that came from one run.</summary>
internal sealed record TableRun(RunHeader Header, int FirstRow, int Rows)
{
    /// <summary>That of all its rows.</summary>
    public ScanKind Kind { get; init; }
}

/// <summary>
/// The readable pixels of one or several runs against one list of m/z values: a row for each pixel, in acquisition order, and a column
/// for each feature. A peak that is absent is 0.
/// </summary>
/// <param name="Values">Row after row.</param>
internal sealed record FeatureTable(double[] Mz, Pixel[] Pixels, float[] Values, IReadOnlyList<TableRun> Runs)
{
    public int Features => Mz.Length;

    public int Rows => Pixels.Length;

    /// <summary>Each pixel's acquisition region, or null if the runs name none.</summary>
    public int[]? AcquisitionRegions { get; init; }

    /// <summary>How the table was made, and remarks on the files.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What was removed or changed while the table was made, in order.</summary>
    public IReadOnlyList<TableStep> Steps { get; init; } = [];

    /// <summary>The tolerance by which peaks were grouped. Null if the columns are a peak table's own.</summary>
    public Tolerance? Tolerance { get; init; }

    public Span<float> Row(int row) => Values.AsSpan(row * Features, Features);

    public float this[int row, int feature] => Values[(row * Features) + feature];

    public ScanKind KindOf(int row) => Runs.Last(run => run.FirstRow <= row).Kind;

    /// <summary>The same pixels with only these features, in this order.</summary>
    public FeatureTable Select(int[] features)
    {
        var values = new float[Rows * features.Length];
        for (var at = 0; at < values.Length; at++)
        {
            values[at] = this[at / features.Length, features[at % features.Length]];
        }

        return this with { Mz = Array.ConvertAll(features, feature => Mz[feature]), Values = values };
    }
}
