using MsiMonitor.Checks.Detectors;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Processing;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Section;

namespace MsiMonitor.Checks.Summary;

/// <summary>Describes a run as it stands. It only reads, so when and how often it is asked changes nothing.</summary>
internal sealed class RunDescription(RunState run, RunHistory history, CheckOptions options)
{
    private const int MeasuredLines = 8;

    private double? TolerancePpm => run.Catalogue.Ions.MedianOf(ion => run.Catalogue.Windows.MatchPpm(ion.Mz));

    public RunAssessment With(RunFindings findings)
    {
        var (ions, sample) = (new IonScorer(run).Tracked(), run.Section.Sample);
        var curves = Curves(findings);
        var wholeRun = new RunMeasures
        {
            UsableShare = run.Catalogue.HasLearned || findings.Alerts.Count > 0 ? findings.Usable : null,
            StructuredIons = run.Texture.Whole?.CountStructured(options.LowStructure.MinMoranI),
            MatrixSampleRatio = MatrixSampleRatio(sample),
            CornerMatrixRatio = run.Map.CornerMatrixRatio(options.CornerLegs),
        };
        return new RunAssessment
        {
            Verdict = findings.Alerts.Count == 0 ? Verdict.Pass
                : findings.Arrived == findings.Unreadable ? Verdict.Fail
                : findings.Alerts.Any(alert => alert.Severity == Severity.Critical) ? Verdict.Fail
                : Verdict.Warn,
            Spectra = findings.Arrived - findings.Unreadable,
            UnreadableSpectra = findings.Unreadable,
            Lines = run.Raster.Lines,
            Alerts = findings.Alerts,
            Checks = findings.Checks,
            Measures = Recent(wholeRun, ScoreMedians.Of(ions.Where(ion => !ion.IsMatrix))),
            Overall = Overall(wholeRun, sample, findings.Labeller, curves),
            Curves = curves,
            TolerancePpm = TolerancePpm,
            MzMin = history.MzMin,
            MzMax = history.MzMax,
            Ions = ions,
            Matrix = run.Catalogue.Matrix.Name,
            Notes =
            [
                .. RunNotes.Of(run, TolerancePpm, ions),
                .. RunNotes.OnTheSignal(run, history, findings.Labeller.Spoiled, options.SignalLoss.StepRatio),
            ],
        };
    }

    private static RunMeasures Measure(RunMeasures wholeRun, IReadOnlyCollection<PixelReading> pixels, ScoreMedians scores) => wholeRun with
    {
        MedianTic = pixels.MedianOf(pixel => pixel.Tic),
        PeaksPerPixel = pixels.MedianOf(pixel => pixel.Peaks),
        EmptyShare = ShareOf(pixels.Count(pixel => pixel.Peaks == 0), pixels.Count),
        ResolvingPower = pixels.MedianOf(pixel => pixel.Mass.ResolvingPower),
        MadStd11 = scores.MadStd11,
        SpatialChaos = scores.SpatialChaos,
        MoranI = scores.MoranI,
        Quality = scores.Quality,
    };

    private static double? ShareOf(int part, int whole) => ((double)part / whole).NullIfNaN();

    private LinePoint[] Curves(RunFindings findings) => run.Processing.Of("signal-loss")?.Sight == Sight.None
        ? [.. history.Lines]
        : [.. GainCurve.Add(history.Lines, run.Gain.Lines, findings.Labeller.Spoiled.Min(range => (int?)range.From) ?? int.MaxValue)];

    private double? MatrixSampleRatio(IReadOnlyList<SampledPixel> sample)
    {
        var (beside, onTissue, matrixSignal) = (default(RunningMean), default(RunningMean), run.Section.MatrixSignal());
        foreach (var pixel in sample.Where(pixel => !pixel.IsDark && pixel.Reading.TrackedSignal > 0))
        {
            (run.Section.IsTissue(pixel.Signature) ? ref onTissue : ref beside).Add(matrixSignal(pixel));
        }

        return beside.Over(onTissue);
    }

    private RunMeasures Recent(RunMeasures wholeRun, ScoreMedians scores)
    {
        var lines = run.Lines.Last(MeasuredLines);
        var labelled = lines.Where(line => line.IonCount > 0).ToArray();
        var mass = MassState.Of(run);
        return Measure(wholeRun, [.. lines.SelectMany(line => line.Pixels)], scores) with
        {
            TissueShare = ShareOf(labelled.Sum(line => line.TissuePixels), labelled.Sum(line => line.Signatures.Length)),
            MassDriftPpm = mass.DriftPpm,
            MassErrorPpm = mass.ErrorPpm,
        };
    }

    /// <summary>Signal and peaks are those of the tissue, so that they do not depend on how wide a margin was drawn round it.</summary>
    private RunMeasures Overall(RunMeasures wholeRun, IReadOnlyList<SampledPixel> sample, PixelLabeller labeller, LinePoint[] curves)
    {
        var tissue = sample.Where(pixel => labeller.LabelOf(pixel) != PixelLabel.Background).ToArray();
        var lit = Array.FindAll(tissue, pixel => !pixel.IsDark && pixel.Reading.Peaks > 0);
        var scores = history.Scores.ToArray() is [_, ..] all ? ScoreMedians.Of(all) : new IonScorer(run).Typical();
        return Measure(wholeRun, [.. (lit.Length > 0 ? lit : sample).Select(pixel => pixel.Reading)], scores) with
        {
            EmptyShare = ShareOf(sample.Count(pixel => pixel.Reading.Peaks == 0), sample.Count),
            TissueShare = run.Catalogue.HasLearned ? ShareOf(tissue.Length, sample.Count) : null,
            MassDriftPpm = curves.Select(line => line.MassDriftPpm).Where(ppm => ppm is not null).MaxBy(ppm => ppm * ppm),
            MassErrorPpm = curves.MedianOf(line => line.MassErrorPpm),
        };
    }
}
