using System.Numerics.Tensors;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Ions;

/// <summary>
/// Tells tissue from matrix-only pixels. Listed matrix ions are a start, but most clusters are on no list. So it also watches for
/// lines that begin and end beside the section, and takes every ion that is at least half as strong out there for background.
/// </summary>
internal sealed class TissueFinder(IonCatalogue catalogue, CheckOptions options)
{
    private const int EndPixels = 2;
    private const int ShortestLine = 16;

    /// <summary>An ion is the tissue's own if at both ends of a line it has less than this share of its strength between them.</summary>
    private const double AbsentShare = 0.1;

    private const int OwnIonsNeeded = 3;
    private const int LinesToBelieve = 3;

    private float[] _beside = [];
    private float[] _within = [];
    private int _streak;
    private double _strayTissueSignal;
    private RunningMean _matrixBeside;
    private RunningMean _matrixOnTissue;

    /// <summary>Whether the run has been seen to include the section's surroundings.</summary>
    public bool HasSurroundings { get; private set; }

    /// <summary>The mean matrix signal of matrix-only pixels over that of tissue pixels; null until the run has had both.</summary>
    public double? MatrixSampleRatio => HasSurroundings ? _matrixBeside.Over(_matrixOnTissue) : null;

    public (double Matrix, double Tissue, bool IsTissue) Classify(ReadOnlySpan<float> ions)
    {
        var (matrix, tissue) = Split(ions);
        var isTissue = tissue > Math.Max(options.TissueShare * (matrix + tissue), 3 * _strayTissueSignal);
        if (HasSurroundings && matrix + tissue > 0)
        {
            (isTissue ? ref _matrixOnTissue : ref _matrixBeside).Add(matrix);
        }

        return (matrix, tissue, isTissue);
    }

    /// <summary>Learns from a finished line.</summary>
    public void Observe(Line line)
    {
        if (line.Kind == LineKind.Batch || line.Count < ShortestLine)
        {
            return;
        }

        var (first, last) = (MeanIons(line, 0, EndPixels), MeanIons(line, line.Count - EndPixels, line.Count));
        var middle = MeanIons(line, EndPixels, line.Count - EndPixels);
        if (!IsFramed(first, middle, last))
        {
            _streak = 0;
            return;
        }

        Array.Resize(ref _beside, line.IonCount);
        Array.Resize(ref _within, line.IonCount);
        for (var ion = 0; ion < line.IonCount; ion++)
        {
            (_beside[ion], _within[ion]) = (_beside[ion] + ((first[ion] + last[ion]) / 2), _within[ion] + middle[ion]);
        }

        HasSurroundings |= ++_streak >= LinesToBelieve;
        if (HasSurroundings)
        {
            for (var ion = 0; ion < line.IonCount; ion++)
            {
                catalogue.Ions[ion].IsBackground = _beside[ion] > _within[ion] / 2;
            }

            _strayTissueSignal = Math.Min(Split(first).Tissue, Split(last).Tissue);
        }
    }

    /// <summary>
    /// Whether the middle of a line has ions that both ends lack, while the ends have next to nothing that the middle has far less of.
    /// The second part tells a margin from an outer layer of tissue, such as a cortex, whose own ions the inside lacks.
    /// </summary>
    private bool IsFramed(float[] first, float[] middle, float[] last)
    {
        var (ownIons, own, outerOnly) = (0, 0.0, 0.0);
        for (var ion = 0; ion < middle.Length; ion++)
        {
            var outer = Math.Max(first[ion], last[ion]);
            (ownIons, own) = outer < AbsentShare * middle[ion] ? (ownIons + 1, own + middle[ion]) : (ownIons, own);
            outerOnly += middle[ion] < AbsentShare * outer && !catalogue.Ions[ion].IsListedMatrixIon ? outer : 0;
        }

        var total = TensorPrimitives.Sum<float>(middle);
        var background = middle.Where((_, ion) => catalogue.Ions[ion].IsListedMatrixIon || Math.Min(first[ion], last[ion]) > middle[ion] / 2).Sum();

        // On a real margin nearly all of the signal is one or the other; between two kinds of tissue much lies in between.
        return ownIons >= OwnIonsNeeded && own >= 0.1 * total && own >= 0.7 * (total - background) && outerOnly <= 0.1 * total;
    }

    private (double Matrix, double Tissue) Split(ReadOnlySpan<float> ions)
    {
        var (matrix, tissue) = (0.0, 0.0);
        for (var ion = 0; ion < ions.Length; ion++)
        {
            (catalogue.Ions[ion].IsMatrix ? ref matrix : ref tissue) += ions[ion];
        }

        return (matrix, tissue);
    }

    private static float[] MeanIons(Line line, int from, int to)
    {
        var mean = new float[line.IonCount];
        for (var i = from; i < to; i++)
        {
            TensorPrimitives.MultiplyAdd(line.Ions(i), 1f / (to - from), mean, mean);
        }

        return mean;
    }
}
