namespace MsiMonitor.Checks.Gain;

/// <summary>The typical gain of some consecutive lines. See <see cref="LineGain"/>.</summary>
internal sealed record GainLevel(int Line, int Section, Estimate? Tissue, Estimate? Matrix, bool IsMatrixBare, double Width)
{
    public double? Background { get; init; }

    /// <summary>Each figure needs two lines that have it, since one line may be a stripe.</summary>
    public static GainLevel Of(IReadOnlyList<LineGain> lines)
    {
        var section = lines[^1].Section;
        LineGain[] tissue = [.. lines.Where(line => line.Section == section && line.Tissue is not null)];
        LineGain[] matrix = [.. lines.Where(line => line.Matrix is not null)];
        return new GainLevel(
            lines[lines.Count / 2].Line,
            section,
            Typical(Array.ConvertAll(tissue, line => line.Tissue!.Value)),
            Typical(Array.ConvertAll(matrix, line => line.Matrix!.Value)),
            2 * matrix.Count(line => line.IsMatrixBare) > matrix.Length,
            tissue.Select(line => (double)line.Width).Median())
        { Background = tissue.MedianOf(line => line.Background?.Value) };
    }

    private static Estimate? Typical(Estimate[] gains) => gains.Length < 2
        ? null
        : new Estimate(gains.Select(gain => gain.Value).Median(), gains.Select(gain => gain.Error).Median());
}

/// <summary>Whose ions a fall of the gain is in.</summary>
internal enum Fell
{
    /// <summary>The tissue's gain is too uncertain to say whether it went along with the matrix's.</summary>
    Undecided,

    /// <summary>All that can be measured: the instrument has lost sensitivity.</summary>
    Both,
    TissueAlone,
    MatrixAlone,
}

/// <summary>How the gain of the last lines differs from that of earlier ones, as logarithms of now over then.</summary>
internal sealed record GainChange(GainLevel Now, GainLevel Then)
{
    /// <summary>The first lines across a section are mostly edge. They are no measure for lines this many times as wide.</summary>
    private const double WidestRatio = 2.5;

    /// <summary>
    /// A section dims towards its end. Beyond so many lines, it must still have this share of its width for a fall to count.
    /// </summary>
    private const int FarLines = 12;
    private const double NarrowestRatio = 0.67;

    public int Lines => Now.Line - Then.Line;

    /// <summary>Whether most of it happened from one line to the next. The smeared edge of a section takes several.</summary>
    public bool IsStep { get; init; }

    public bool IsMatrixBare => Now.IsMatrixBare && Then.IsMatrixBare;

    public Estimate? Tissue => IsMatrixBare || IsLikeTissue ? Now.Tissue - Then.Tissue : null;

    public Estimate? Matrix => IsMatrixBare || IsLikeTissue ? Now.Matrix - Then.Matrix : null;

    /// <summary>Whether both were taken on one section, and neither on its edge alone.</summary>
    public bool IsLikeTissue => Now.Section == Then.Section && Now.Width <= WidestRatio * Then.Width
        && (Lines <= FarLines || Now.Width >= NarrowestRatio * Then.Width);

    /// <summary>
    /// One set of ions has gone along if it fell half as far as the other. Without tissue, the pace tells: matrix is lost slowly.
    /// </summary>
    public Fell Fell => (Tissue, Matrix) switch
    {
        (_, null) => Fell.Both,
        (null, _) => IsStep ? Fell.Both : Now.Section == Then.Section && Lines > FarLines ? Fell.MatrixAlone : Fell.Undecided,
        ({ } tissue, { } matrix) when tissue.Value < matrix.Value => matrix.Value <= tissue.Value / 2 ? Fell.Both : Fell.TissueAlone,
        ({ } tissue, { } matrix) => Math.Abs(tissue.Value - (matrix.Value / 2)) < Math.Min(tissue.Error, -matrix.Value / 8)
            ? Fell.Undecided
            : tissue.Value <= matrix.Value / 2 ? Fell.Both
            : Fell.MatrixAlone,
    };

    public double? Shared => SharedBy(Tissue?.Value, Matrix?.Value);

    /// <summary>The instrument's part in two changes: the lesser, or nothing if they disagree.</summary>
    public static double? SharedBy(double? tissue, double? matrix) =>
        tissue is { } a && matrix is { } b ? a * b <= 0 ? 0 : double.MinMagnitude(a, b) : tissue ?? matrix;
}
