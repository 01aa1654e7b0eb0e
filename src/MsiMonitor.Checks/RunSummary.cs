using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Signal;

namespace MsiMonitor.Checks;

/// <summary>Describes a run as it stands. It only reads, so when and how often it is asked changes nothing.</summary>
internal sealed class RunSummary(RunState run, CheckOptions options)
{
    private const int MeasuredLines = 8;

    public RunAssessment With(IReadOnlyList<Alert> alerts, IReadOnlyList<CheckStatus> checks)
    {
        var ions = ScoreIons();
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
            Measures = Measure([.. ions.Where(ion => !ion.IsMatrix)]),
            Ions = ions,
            Matrix = run.Catalogue.Matrix.Name,
            Notes = [.. Notes()],
        };
    }

    private RunMeasures Measure(TrackedIonScores[] tissueIons)
    {
        var lines = run.Lines.Last(MeasuredLines);
        var pixels = lines.SelectMany(line => line.Pixels).ToArray();
        var classified = lines.Where(line => line.IonCount > 0).ToArray();
        var mass = MassState.Of(run);
        return new RunMeasures
        {
            MedianTic = Median(pixels.Select(pixel => (double?)pixel.Tic)),
            PeaksPerPixel = Median(pixels.Select(pixel => (double?)pixel.Peaks)),
            EmptyShare = ((double)pixels.Count(pixel => pixel.Peaks == 0) / pixels.Length).NullIfNaN(),
            TissueShare = ((double)classified.Sum(line => line.TissuePixels) / classified.Sum(line => line.Count)).NullIfNaN(),
            MassDriftPpm = mass.DriftPpm,
            MassErrorPpm = mass.ErrorPpm,
            ResolvingPower = Median(pixels.Select(pixel => pixel.Mass.ResolvingPower.NullIfNaN())),
            MatrixSampleRatio = run.Tissue.MatrixSampleRatio,
            CornerMatrixRatio = run.Map.CornerMatrixRatio(options.CornerLegs),
            MadStd11 = Median(tissueIons.Select(ion => ion.MadStd11)),
            SpatialChaos = Median(tissueIons.Select(ion => ion.SpatialChaos)),
            MoranI = Median(tissueIons.Select(ion => ion.MoranI)),
        };
    }

    /// <summary>Scores the user's ions and the strongest others, in ascending m/z.</summary>
    private TrackedIonScores[] ScoreIons()
    {
        if (run.TissueLines.Count == 0 || run.TissueLines.LastAdjacent(RecentLines.Capacity) is not [.., var newest] lines)
        {
            return [];
        }

        var ions = run.Catalogue.Ions;
        var strongest = Composition.Strongest(Composition.StrengthOnTissue(lines, newest.IonCount), _ => true);
        var images = new LineImage(lines);
        TrackedIonScores Score(int ion)
        {
            var image = images.Draw(ion, tissueOnly: !ions[ion].IsMatrix);
            return new(ions[ion].Mz, ions[ion].IsMatrix, MadStd.Of(image), SpatialChaos.Of(image), MoransI.Of(image)?.I);
        }

        var requested = Enumerable.Range(0, newest.IonCount).Where(ion => ions[ion].IsRequested);
        return [.. requested.Union(strongest).OrderBy(ion => ions[ion].Mz).Select(Score)];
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
        var tolerance = catalogue.Ions.Select(ion => catalogue.Windows.MatchPpm(ion.Mz)).Median();
        yield return $"{catalogue.Ions.Count} ions are tracked within {Math.Round(tolerance, tolerance < 100 ? 1 : 0)} ppm.";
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

    private static double? Median(IEnumerable<double?> values) => values.OfType<double>().Median().NullIfNaN();
}
