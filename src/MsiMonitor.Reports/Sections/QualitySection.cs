using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports.Figures;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Reports.Sections;

internal static class QualitySection
{
    private const int GallerySize = 6;

    /// <summary>A feature in fewer pixels is a few dots, and says nothing as one of the worst images.</summary>
    private const double MinPresence = 0.05;

    public static void Write(Section section, RunStudy study)
    {
        var (table, maps) = (study.Table, study.Maps);
        var scores = new ImageScores[table.Features];
        var parallel = new ParallelOptions { CancellationToken = study.Cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };

        // With the background in the image, the section's outline would pass for structure in every ion.
        int[] tissue = [.. Enumerable.Range(0, table.Rows).Where(row => !study.Survey.IsBackground(row))];
        Parallel.For(0, scores.Length, parallel, i => scores[i] =
            ImageScores.Of(maps.Image(row => study.Survey.IsBackground(row) ? double.NaN : table[row, i]), QualityModel.Default));
        if (scores.All(score => score.MadStd11 is null))
        {
            throw new NotComputableException("no image varies over at least 11 × 11 pixels, which the scores need.");
        }

        var (mad, chaos) = (scores.MedianOf(score => score.MadStd11), scores.MedianOf(score => score.SpatialChaos));
        var (moran, quality) = (scores.MedianOf(score => score.MoranI), scores.MedianOf(score => score.Quality));
        section.Data = new { table.Features, MadStd11 = mad, SpatialChaos = chaos, MoranI = moran, Quality = quality };
        section.Tables["features.csv"] = Tabulate(table.Mz, study.MeanSpectrum, scores, study.RasterFeatures);
        var scored = table.Features == RunStudy.MaxFeatures ? $"the {table.Features:N0} strongest" : $"all {table.Features:N0}";
        section.Say($"The images of {scored} features are scored, on the {tissue.Length:N0} pixels of tissue. The scores rank images of "
            + "one kind of sample, so compare them with this method's other runs and not with a fixed limit.");
        if (study.Survey.Assessment.Verdict == Verdict.Fail)
        {
            section.Warn("This run has a serious fault. The edges that it leaves count as structure, so a high score does not clear it.");
        }

        Figure? Spread(string name, string reading, Func<ImageScores, double?> score) =>
            Chart.Histogram(name, $"{reading} The median is {scores.MedianOf(score).Short()}.", name, "Features", scores.Select(score));
        section.Show(
            Spread("madSTD", "High is good.", score => score.MadStd11),
            Spread("Spatial chaos", "Low is good.", score => score.SpatialChaos),
            Spread("Moran's I", "Noise gives 0.", score => score.MoranI),
            Spread("Quality", "Noise gets 0, and rated brain images span 25 to 75.", score => score.Quality));

        bool IsCommon(int i) => tissue.Count(row => table[row, i] > 0) >= MinPresence * tissue.Length;
        Figure Draw(int i, string rank) => maps.Draw(
            $"{rank}: m/z {study.Listed(table.Mz[i])}{(study.MatrixIonAt(table.Mz[i]) is null ? "" : " (matrix)")}",
            $"Quality {scores[i].Quality:0}, madSTD {scores[i].MadStd11.Short()}, Moran's I {scores[i].MoranI.Short()}.",
            "intensity",
            row => table[row, i]);

        var ranked = Enumerable.Range(0, scores.Length).Where(i => scores[i].Quality is not null).OrderByDescending(i => scores[i].Quality)
            .ToArray();
        var best = ranked.Where(IsCommon).Take(Math.Min(GallerySize, (ranked.Length + 1) / 2)).ToArray();
        section.Say($"The best and the worst images, among the features found in at least {MinPresence:0%} of the tissue:");
        section.Show(best.Select(i => Draw(i, "Best")));
        section.Show(ranked.Reverse().Except(best).Where(IsCommon).Take(GallerySize).Select(i => Draw(i, "Worst")));
        if (study.RasterFeatures is [_, ..] streaked)
        {
            section.Warn($"The images of m/z {string.Join(", ", streaked.Select(mz => mz.AsMz()))} follow the raster. Their streaks along "
                + "the lines are not anatomy, whatever they score.");
            section.Show(streaked.Take(GallerySize).Select(mz => Draw(Array.IndexOf(table.Mz, mz), "Streaked")));
        }
    }

    private static Action<string> Tabulate(double[] mz, double[] means, ImageScores[] scores, double[] streaked) => path => CsvWriter.Write(
        path,
        ["mz", "meanIntensity", "madStd11", "spatialChaos", "levelSets", "moranI", "moranZ", "quality", "followsRaster"],
        scores.Select(object?[] (s, i) =>
            [mz[i], means[i], s.MadStd11, s.SpatialChaos, s.LevelSets, s.MoranI, s.MoranZ, s.Quality, streaked.Contains(mz[i]) ? 1 : 0]));
}
