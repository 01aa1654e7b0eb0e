using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Summary;

/// <summary>Describes a run as it stands. It only reads, so when and how often it is asked changes nothing.</summary>
internal sealed class RunDescription(RunState run, RunHistory history, CheckOptions options)
{
    private const int MeasuredLines = 8;

    private double? TolerancePpm => run.Catalogue.Ions.MedianOf(ion => run.Catalogue.Windows.MatchPpm(ion.Mz));

    public RunAssessment With(IReadOnlyList<Alert> alerts, IReadOnlyList<CheckStatus> checks)
    {
        var ions = new IonScorer(run).Tracked();
        var recent = Recent(ScoreMedians.Of(ions.Where(ion => !ion.IsMatrix)));
        return new RunAssessment
        {
            Verdict = alerts.Count == 0 ? Verdict.Pass
                : run.Lines.Count == 0 || alerts.Any(alert => alert.Severity == Severity.Critical) ? Verdict.Fail
                : Verdict.Warn,
            Spectra = run.Arrived - run.Unreadable,
            UnreadableSpectra = run.Unreadable,
            Lines = run.Raster.Lines,
            Alerts = alerts,
            Checks = checks,
            Measures = recent,
            Overall = Overall(recent),
            Curves = [.. history.Lines],
            TolerancePpm = TolerancePpm,
            MzMin = history.MzMin,
            MzMax = history.MzMax,
            Ions = ions,
            Matrix = run.Catalogue.Matrix.Name,
            Notes = [.. Notes()],
        };
    }

    private static RunMeasures Measure(IReadOnlyCollection<PixelReading> pixels, ScoreMedians scores) => new()
    {
        MedianTic = pixels.MedianOf(pixel => pixel.Tic),
        PeaksPerPixel = pixels.MedianOf(pixel => pixel.Peaks),
        EmptyShare = ((double)pixels.Count(pixel => pixel.Peaks == 0) / pixels.Count).NullIfNaN(),
        ResolvingPower = pixels.MedianOf(pixel => pixel.Mass.ResolvingPower),
        MadStd11 = scores.MadStd11,
        SpatialChaos = scores.SpatialChaos,
        MoranI = scores.MoranI,
        Quality = scores.Quality,
    };

    private RunMeasures Recent(ScoreMedians scores)
    {
        var lines = run.Lines.Last(MeasuredLines);
        var classified = lines.Where(line => line.IonCount > 0).ToArray();
        var mass = MassState.Of(run);
        return Measure([.. lines.SelectMany(line => line.Pixels)], scores) with
        {
            TissueShare = ((double)classified.Sum(line => line.TissuePixels) / classified.Sum(line => line.Count)).NullIfNaN(),
            MassDriftPpm = mass.DriftPpm,
            MassErrorPpm = mass.ErrorPpm,
            MatrixSampleRatio = run.Tissue.MatrixSampleRatio,
            CornerMatrixRatio = run.Map.CornerMatrixRatio(options.CornerLegs),
        };
    }

    /// <summary>Signal and peaks are those of the tissue, so that they do not depend on how wide a margin was drawn round it.</summary>
    private RunMeasures Overall(RunMeasures recent)
    {
        var tissue = history.Pixels.Where(pixel => pixel.IsTissue).ToArray();
        var classified = history.Pixels.Count(pixel => pixel.Index >= run.FirstTrackedSpectrum);
        var scores = history.Scores.Count > 0 ? ScoreMedians.Of([.. history.Scores]) : new IonScorer(run).Typical();
        return Measure(tissue.Length > 0 ? tissue : history.Pixels, scores) with
        {
            EmptyShare = Measure(history.Pixels, scores).EmptyShare,
            TissueShare = ((double)tissue.Length / classified).NullIfNaN(),
            MassDriftPpm = history.Lines.Select(line => line.MassDriftPpm).Where(ppm => ppm is not null).MaxBy(ppm => ppm * ppm),
            MassErrorPpm = history.Lines.MedianOf(line => line.MassErrorPpm),
            MatrixSampleRatio = recent.MatrixSampleRatio,
            CornerMatrixRatio = recent.CornerMatrixRatio,
        };
    }

    private IEnumerable<string> Notes()
    {
        var (catalogue, matrix) = (run.Catalogue, run.Catalogue.Matrix);
        if (catalogue.Ions.Count == 0)
        {
            yield return "No ion is tracked: that takes 32 spectra in which some peaks recur.";
            yield break;
        }

        var listed = catalogue.Ions.Count(ion => ion.IsListedMatrixIon);
        var background = catalogue.Ions.Count(ion => ion.IsMatrix) - listed;
        yield return $"{catalogue.Ions.Count} ions are tracked within {TolerancePpm:0.#} ppm.";
        yield return matrix.Name is null
            ? "The matrix is not named, and none was recognised."
            : $"The matrix is {matrix.Name}, according to {matrix.Origin}; {listed} of its listed ions were found.";
        if (run.Tissue.HasSurroundings)
        {
            yield return "The run includes pixels beside the tissue"
                + (background == 0 ? "." : $", which show {background} unlisted matrix ions.");
        }

        yield return run.Raster.IsHorizontal switch
        {
            true => "The raster lines are horizontal.",
            false => "The raster lines are vertical.",
            null => "The pixels follow no raster, so they are checked in batches and not as an image.",
        };
    }
}
