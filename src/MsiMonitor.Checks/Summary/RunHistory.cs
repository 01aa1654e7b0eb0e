using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Summary;

/// <summary>
/// What is remembered of the whole run's lines: an even sample of them, which thins out as it grows, and their image scores.
/// </summary>
internal sealed class RunHistory(RunState run)
{
    private const int MaxLines = 256;
    private const int LinesBetweenScores = 16;

    private readonly List<LinePoint> _lines = [];
    private readonly List<(int Line, Signature[] Probes, ScoreMedians Scores)> _scores = [];
    private int _lineStride = 1;
    private int _tissueLines;

    /// <summary>Each has the scores that were taken since the one before it, if any were.</summary>
    public IEnumerable<LinePoint> Lines
    {
        get
        {
            var scores = OnTissue.GroupBy(each => (each.Line + _lineStride - 1) / _lineStride * _lineStride)
                .ToDictionary(group => group.Key, group => group.Last().Scores);
            return _lines.Select(point => point.With(scores.GetValueOrDefault(point.Line)));
        }
    }

    public IEnumerable<ScoreMedians> Scores => OnTissue.Select(each => each.Scores);

    /// <summary>How many lines at the start of the run hold no peak at all.</summary>
    public int DarkOpeningLines { get; private set; }

    public double? MzMin { get; private set; }

    public double? MzMax { get; private set; }

    private IEnumerable<(int Line, Signature[] Probes, ScoreMedians Scores)> OnTissue =>
        _scores.Where(each => run.Section.IsStillTissue(each.Probes));

    public void Add(Spectrum spectrum)
    {
        if (spectrum.Count > 0)
        {
            (MzMin, MzMax) = (Math.Min(MzMin ?? double.MaxValue, spectrum.Mz[0]), Math.Max(MzMax ?? double.MinValue, spectrum.Mz[^1]));
        }
    }

    /// <summary>Call when the current line is judged.</summary>
    public void AddLine()
    {
        var line = run.Lines.Current;
        DarkOpeningLines += DarkOpeningLines == line.Number - 1 && line.Pixels.All(pixel => pixel.Peaks == 0) ? 1 : 0;
        if (run.TissueLines.Count > 0 && run.TissueLines.Current == line && ++_tissueLines % (LinesBetweenScores * _lineStride) == 0)
        {
            var widest = run.TissueLines.Last(RecentLines.Capacity).MaxBy(each => each.TissuePixels)!;
            _scores.Add((line.Number, widest.Probes(), new IonScorer(run).Typical()));
        }

        if (line.Number % _lineStride == 0)
        {
            _lines.Add(Describe(line));
        }

        if (_lines.Count > MaxLines)
        {
            _lineStride *= 2;
            _lines.RemoveAll(point => point.Line % _lineStride != 0);
        }
    }

    private LinePoint Describe(Line line)
    {
        var mass = MassState.Of(run);
        return new LinePoint(line.Number, line[0].Index)
        {
            MedianTic = line.Pixels.MedianOf(pixel => pixel.Tic),
            MatrixSignal = line.Pixels.Where(pixel => pixel.MatrixSignal > 0).MedianOf(pixel => pixel.MatrixSignal),
            MassDriftPpm = mass.DriftPpm,
            MassErrorPpm = mass.ErrorPpm,
            ResolvingPower = line.Pixels.MedianOf(pixel => pixel.Mass.ResolvingPower),
        };
    }
}
