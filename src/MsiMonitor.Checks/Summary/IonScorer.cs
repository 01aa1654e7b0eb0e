using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Summary;

/// <summary>Scores ion images over the last lines that crossed tissue.</summary>
internal sealed class IonScorer(RunState run)
{
    private const int TypicalIons = 8;
    private const int ListedIons = 32;
    private const int StreakedIons = 8;

    /// <summary>The strongest ions, the user's, and a few more that follow the raster, in ascending m/z.</summary>
    public TrackedIonScores[] Tracked() =>
    [
        .. Score((strength, count) => IonTotals.Strongest(strength, _ => true, ListedIons)
                .Union(IonTotals.Strongest(strength, FollowsRaster, StreakedIons))
                .Union(Enumerable.Range(0, count).Where(ion => run.Catalogue.Ions[ion].IsRequested)))
            .Select((ion, rank) => ion with { Rank = rank })
            .OrderBy(ion => ion.Mz),
    ];

    /// <summary>The medians over the few strongest tissue ions.</summary>
    public ScoreMedians Typical() => ScoreMedians.Of(
        Score((strength, _) => IonTotals.Strongest(strength, ion => !run.Catalogue.Ions[ion].IsMatrix, TypicalIons)));

    private bool FollowsRaster(int ion) => run.Texture.Whole?.FollowsRaster(ion) == true;

    private TrackedIonScores[] Score(Func<float[], int, IEnumerable<int>> choose)
    {
        if (run.TissueLines.Count == 0 || run.TissueLines.LastAdjacent(RecentLines.Capacity) is not [.., var newest] lines)
        {
            return [];
        }

        var images = new LineImage(lines);
        return [.. choose(IonTotals.StrengthOnTissue(lines, newest.IonCount), newest.IonCount).Select(index => Score(images, index))];
    }

    private TrackedIonScores Score(LineImage images, int index)
    {
        var ion = run.Catalogue.Ions[index];
        var image = images.Draw(index, tissueOnly: !ion.IsMatrix);
        return new(ion.Mz, ion.IsMatrix, MadStd.Of(image), SpatialChaos.Of(image), MoransI.Of(image)?.I, QualityModel.Default.Of(image))
        {
            FollowsRaster = FollowsRaster(index),
            IsReference = ion.IsReference,
            CalculatedMz = ion.CalculatedMz,
        };
    }
}

/// <summary>Each score's median over some ions, or over some windows of lines.</summary>
internal sealed record ScoreMedians(double? MadStd11, double? SpatialChaos, double? MoranI, double? Quality)
{
    public static ScoreMedians Of(IEnumerable<TrackedIonScores> ions) =>
        Of([.. ions.Select(ion => new ScoreMedians(ion.MadStd11, ion.SpatialChaos, ion.MoranI, ion.Quality))]);

    public static ScoreMedians Of(ScoreMedians[] all) => new(
        all.MedianOf(each => each.MadStd11),
        all.MedianOf(each => each.SpatialChaos),
        all.MedianOf(each => each.MoranI),
        all.MedianOf(each => each.Quality));
}
