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

    /// <summary>Noise and smeared analytes leave at most this share of a bare pixel's signal in the tissue's ions.</summary>
    private const double MaxStrayShare = 0.1;

    private const int OwnIonsNeeded = 3;
    private const int LinesToBelieve = 3;

    private float[] _isMatrix = [];
    private float[] _isTissue = [];
    private float[] _beside = [];
    private float[] _within = [];
    private int _streak;
    private double _strayShare;
    private RunningMean _matrixBeside;
    private RunningMean _matrixOnTissue;

    /// <summary>Whether the run has been seen to include the section's surroundings.</summary>
    public bool HasSurroundings { get; private set; }

    /// <summary>The mean matrix signal of matrix-only pixels over that of tissue pixels; null until the run has had both.</summary>
    public double? MatrixSampleRatio => HasSurroundings ? _matrixBeside.Over(_matrixOnTissue) : null;

    public (double Matrix, double Tissue, bool IsTissue) Classify(ReadOnlySpan<float> ions)
    {
        var (matrix, tissue) = Split(ions);
        var isTissue = IsTissue(matrix, tissue);
        if (HasSurroundings && matrix + tissue > 0)
        {
            (isTissue ? ref _matrixOnTissue : ref _matrixBeside).Add(matrix);
        }

        return (matrix, tissue, isTissue);
    }

    /// <summary>Classifies an earlier pixel again, by what is known now.</summary>
    public bool IsTissue(ReadOnlySpan<float> ions) => Split(ions) is var (matrix, tissue) && IsTissue(matrix, tissue);

    /// <summary>Learns from a finished line, and takes up the ions that the catalogue has found meanwhile.</summary>
    public void Observe(Line line)
    {
        LookBesideTissue(line);
        UpdateMasks();
    }

    private bool IsTissue(double matrix, double tissue) =>
        tissue > Math.Max(options.TissueShare, 2 * _strayShare) * (matrix + tissue);

    private void UpdateMasks()
    {
        _isMatrix = [.. catalogue.Ions.Select(ion => ion.IsMatrix ? 1f : 0f)];
        _isTissue = [.. catalogue.Ions.Select(ion => ion.IsMatrix ? 0f : 1f)];
    }

    private void LookBesideTissue(Line line)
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

            UpdateMasks();
            double TissueShareOf(float[] end) => Split(end) is var (matrix, tissue) && tissue > 0 ? tissue / (matrix + tissue) : 0;
            _strayShare = Math.Min(MaxStrayShare, Math.Min(TissueShareOf(first), TissueShareOf(last)));
        }
    }

    /// <summary>
    /// Whether the middle of a line has ions that both ends lack, while the ends have next to nothing that the middle has far less of.
    /// The second part tells a margin from an outer layer of tissue, such as a cortex, whose own ions the inside lacks.
    /// </summary>
    private bool IsFramed(float[] first, float[] middle, float[] last)
    {
        var (ownIons, own, outerOnly, background, stray, outside) = (0, 0.0, 0.0, 0.0, 0.0, 0.0);
        for (var ion = 0; ion < middle.Length; ion++)
        {
            var (inner, outer, isListed) = (middle[ion], Math.Max(first[ion], last[ion]), catalogue.Ions[ion].IsListedMatrixIon);
            var isBackground = isListed || Math.Min(first[ion], last[ion]) > inner / 2;
            (ownIons, own) = outer < AbsentShare * inner ? (ownIons + 1, own + inner) : (ownIons, own);
            (background, stray) = isBackground ? (background + inner, stray) : (background, stray + outer);
            outerOnly += inner < AbsentShare * outer && !isListed ? outer : 0;
            outside += outer;
        }

        // On a real margin nearly all of the signal is one or the other; between two kinds of tissue much lies in between.
        var total = TensorPrimitives.Sum<float>(middle);
        var isBare = stray <= MaxStrayShare * outside || outside <= 0.01 * total;
        return isBare && ownIons >= OwnIonsNeeded && own >= 0.1 * total && own >= 0.7 * (total - background) && outerOnly <= 0.1 * total;
    }

    private (double Matrix, double Tissue) Split(ReadOnlySpan<float> ions) =>
        (TensorPrimitives.Dot(ions, _isMatrix.AsSpan(0, ions.Length)), TensorPrimitives.Dot(ions, _isTissue.AsSpan(0, ions.Length)));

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
