using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Summary;

/// <summary>What is remembered of the whole run: a sample of its pixels and of its lines, which thin out as it grows.</summary>
internal sealed class RunHistory(RunState run)
{
    private const int MaxPixels = 4096;
    private const int MaxLines = 256;
    private const int LinesBetweenScores = 16;

    private readonly List<PixelReading> _pixels = [];
    private readonly List<LinePoint> _lines = [];
    private readonly List<ScoreMedians> _scores = [];
    private uint _keptHashes = uint.MaxValue;
    private int _lineStride = 1;
    private int _tissueLines;
    private ScoreMedians? _unplotted;

    public IReadOnlyList<PixelReading> Pixels => _pixels;

    public IReadOnlyList<LinePoint> Lines => _lines;

    public IReadOnlyList<ScoreMedians> Scores => _scores;

    public double? MzMin { get; private set; }

    public double? MzMax { get; private set; }

    public void Add(Spectrum spectrum, in PixelReading pixel)
    {
        if (spectrum.Count > 0)
        {
            (MzMin, MzMax) = (Math.Min(MzMin ?? double.MaxValue, spectrum.Mz[0]), Math.Max(MzMax ?? double.MinValue, spectrum.Mz[^1]));
        }

        if (Hash(pixel) <= _keptHashes)
        {
            _pixels.Add(pixel);
        }

        if (_pixels.Count > MaxPixels)
        {
            _keptHashes /= 2;
            _pixels.RemoveAll(kept => Hash(kept) > _keptHashes);
        }
    }

    /// <summary>Call when the current line is judged.</summary>
    public void AddLine()
    {
        var line = run.Lines.Current;
        if (line.TissuePixels > 0 && ++_tissueLines % (LinesBetweenScores * _lineStride) == 0)
        {
            _scores.Add(_unplotted = new IonScorer(run).Typical());
        }

        // The first few pixels are a batch of their own until they have shown a raster, but they are part of its first line.
        var number = line.Number - (run.Raster.IsHorizontal is null ? 0 : 1);
        if (number > 0 && number % _lineStride == 0)
        {
            _lines.Add(Describe(line, number, _unplotted));
            _unplotted = null;
        }

        if (_lines.Count > MaxLines)
        {
            Thin();
        }
    }

    /// <summary>Fibonacci hashing, since taking every n-th pixel could fall in step with the raster.</summary>
    private static uint Hash(in PixelReading pixel) => unchecked((uint)pixel.Index * 2_654_435_769u);

    private LinePoint Describe(Line line, int number, ScoreMedians? scores)
    {
        var mass = MassState.Of(run);
        return new LinePoint(number, line[0].Index)
        {
            MedianTic = line.Pixels.MedianOf(pixel => pixel.Tic),
            MatrixSignal = line.Pixels.Where(pixel => pixel.MatrixSignal > 0).MedianOf(pixel => pixel.MatrixSignal),
            MassDriftPpm = mass.DriftPpm,
            MassErrorPpm = mass.ErrorPpm,
            ResolvingPower = line.Pixels.MedianOf(pixel => pixel.Mass.ResolvingPower),
        }.With(scores);
    }

    /// <summary>Drops every other line, and hands its scores to the next.</summary>
    private void Thin()
    {
        _lineStride *= 2;
        var (all, handed) = (_lines.ToArray(), (ScoreMedians?)null);
        _lines.Clear();
        foreach (var point in all)
        {
            handed = point.MoranI is null ? handed : new(point.MadStd11, point.SpatialChaos, point.MoranI, point.Quality);
            if (point.Line % _lineStride == 0)
            {
                _lines.Add(point.With(handed));
                handed = null;
            }
        }

        _unplotted = handed;
    }
}
