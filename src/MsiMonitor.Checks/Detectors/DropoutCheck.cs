using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Detectors;

internal sealed class DropoutOptions : CheckSettings
{
    /// <summary>A pixel is dark if it has at most this share of the signal that the line before had at the same place.</summary>
    [Range(0.0, 0.5)]
    public double DarkRatio { get; set; } = 0.05;

    /// <summary>The share of a line's width that must go dark. A tear or a hole is narrower.</summary>
    [Range(0.05, 10.0)]
    public double LineShare { get; set; } = 0.6;

    /// <summary>However short the lines, this many pixels must go dark.</summary>
    [Range(2, 100_000)]
    public int MinPixels { get; set; } = 12;

    /// <summary>However long the lines, this many dark pixels suffice.</summary>
    [Range(2, 100_000)]
    public int MaxPixels { get; set; } = 250;

    /// <summary>
    /// A run that has had nothing but noise after this many lines never started. Unset, it is 20, or more for a rectangle.
    /// </summary>
    [Range(1, 10_000)]
    public int? StartLines { get; set; }
}

/// <summary>
/// The signal stops. Scattered empty pixels are normal in a weak run, and so is an empty margin, so what counts is a stretch of pixels
/// that are dark where the line before was not. It is judged at every pixel.
/// </summary>
internal sealed class DropoutCheck(DropoutOptions options) : Check(About, options)
{
    /// <summary>In this many spectra any real ion would have been seen to recur.</summary>
    private const int EnoughToLearn = 256;

    private const int LeastStartLines = 20;

    /// <summary>A pixel with this share of what the background gives is not dark, however bright the tissue that has just ended.</summary>
    private const double BackgroundShare = 0.25;

    private static readonly CheckDefinition About = new(
        "dropout",
        Severity.Critical,
        "the laser has stopped or is blocked, the source or detector voltage has tripped, or the stage has left the sample.",
        "pause the run now, check the laser and the high voltages, and resume from where it began.");

    private readonly ExpectedSignal _expected = new(options.DarkRatio);
    private readonly HashSet<long> _counted = [];
    private RunningMean _darkShare;
    private RunningMean _trackedShare;
    private DarkStretchRule _rule;
    private (Onset Onset, int Line, double TicBefore) _stretch;
    private int _evidence;
    private int _learntLine;
    private int _return;
    private bool _hasHadPeaks;
    private bool _matrixShows;

    /// <summary>The spectrum since which the signal has stopped; null while there is signal, or if there never was any.</summary>
    public int? DarkFrom => IsActive && _stretch.TicBefore > 0 ? _stretch.Onset.Spectrum : null;

    public override Reading? OnPixel(RunState run, in PixelReading pixel)
    {
        _hasHadPeaks |= pixel.Peaks > 0;
        if (run.Lines.Previous is { } finished && finished.Number > _learntLine && !IsActive)
        {
            _learntLine = finished.Number;
            _expected.Learn(finished, before: _evidence > 0 ? _stretch.Onset.Spectrum : int.MaxValue);
            _rule = DarkStretchRule.For(run, _expected, options, _darkShare.Value.NullIfNaN() ?? 0, _matrixShows);
            _evidence = _rule.MayEndInDark && run.Lines.Current.Kind == LineKind.FirstOfRegion ? 0 : _evidence;
        }

        var expected = _expected.At(pixel.Along);
        var isAsBackground = pixel.TrackedSignal >= BackgroundShare * run.Section.BackgroundTic;
        var hasPeaks = (pixel.Tic > options.DarkRatio * expected || isAsBackground) && !IsOnlyNoise(run, pixel, expected);
        var isBareMatrix = pixel.HasBaseline && !hasPeaks;
        var isLit = hasPeaks || isBareMatrix;
        _matrixShows = !run.Section.HasEmptyBackground && (_matrixShows || isBareMatrix || pixel.MatrixSignal > 0);
        if (IsActive)
        {
            return !run.Catalogue.HasLearned ? null : Recover(pixel, isLit ? 1 : expected > 0 ? -1 : 0);
        }

        if (isLit)
        {
            _darkShare.Add(0);
            _evidence = Math.Max(0, _evidence - _rule.LitWeight);
            return null;
        }

        if (_evidence == 0)
        {
            _stretch = (Onset.At(pixel), _learntLine, expected);
            _counted.Clear();
        }

        if (expected > 0 && (_counted.Add(pixel.Along) || !_rule.MayEndInDark))
        {
            _darkShare.Add(_evidence++ < options.MinPixels ? 1 : 0);
        }

        var isLong = _evidence >= Math.Max(1, _rule.Needed) && _learntLine - _stretch.Line >= _rule.Lines;
        return isLong && run.Catalogue.HasLearned ? Stopped(pixel) : null;
    }

    public override Reading? OnLine(RunState run) => run switch
    {
        _ when IsActive => null,
        { Catalogue.HasLearned: true } =>
            new(Judgement.Clear, $"{_darkShare.Value.NullIfNaN() ?? 0:0%} of the pixels are dark, in no long stretch.", _evidence)
            { IsOfWholeRun = true },
        _ when run.Lines.Current.Number >= StartLines(run) && run.Pixels >= EnoughToLearn => NeverStarted(run),
        _ => Reading.NotMeasurable(Remedies.NoPeaks),
    };

    public override Reading? OnEnd(RunState run) =>
        run.Lines.Count > 0 && !run.Catalogue.HasLearned && (!_hasHadPeaks || run.Pixels >= EnoughToLearn) ? NeverStarted(run) : null;

    /// <summary>An empty margin looks the same, so by default it waits for as long as one could last.</summary>
    private int StartLines(RunState run) =>
        options.StartLines ?? (run.Processing.IsExport ? int.MaxValue : Math.Max(LeastStartLines, run.Section.Area.WidestMargin));

    private Reading NeverStarted(RunState run) => new(
        Judgement.Faulty,
        $"The first {run.Pixels} pixels hold {(_hasHadPeaks ? "only noise: no peak recurs in them" : "no peak at all")}.",
        run.Pixels,
        new Onset(0, null));

    /// <summary>In a weak run, noise peaks alone keep up a good part of the total. But they miss the tracked ions.</summary>
    private bool IsOnlyNoise(RunState run, in PixelReading pixel, double expected)
    {
        var share = pixel.TrackedSignal / pixel.Tic;
        var isNoise = (pixel.Tic < expected / 2 || pixel.Peaks < ExpectedSignal.SurePeaks) && share < _trackedShare.Value / 10;
        if (!isNoise && run.Lines.Current.IonCount > 0)
        {
            _trackedShare.Add(share);
        }

        return isNoise;
    }

    private Reading Stopped(in PixelReading pixel)
    {
        var reading = new Reading(
            Judgement.Faulty,
            $"The signal has stopped: {_evidence} of {pixel.Index - _stretch.Onset.Spectrum + 1} pixels in a row hold only noise, or under "
                + $"{options.DarkRatio:0%} of the total ion current of the line before (about {Reading.Intensity(_stretch.TicBefore)}).",
            _evidence,
            _stretch.Onset);
        _evidence = 0;
        return reading;
    }

    /// <summary>While the alert fires, the evidence counts the other way: lit pixels against dark ones.</summary>
    private Reading? Recover(in PixelReading pixel, int change)
    {
        _return = _evidence == 0 ? pixel.Index : _return;
        _evidence = Math.Max(0, _evidence + change);
        if (_evidence < options.MinPixels)
        {
            return null;
        }

        _evidence = 0;
        return new(Judgement.Clear, "The signal is back.", 0) { End = _return };
    }
}
