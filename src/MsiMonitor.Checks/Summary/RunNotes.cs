using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Summary;

/// <summary>Remarks on how a run was understood.</summary>
internal static class RunNotes
{
    public static IEnumerable<string> Of(RunState run, double? tolerancePpm, IEnumerable<TrackedIonScores> ions)
    {
        var (catalogue, matrix) = (run.Catalogue, run.Catalogue.Matrix);
        foreach (var processing in run.Processing.Found)
        {
            yield return processing.Note;
        }

        if (catalogue.Ions.Count == 0)
        {
            yield return "No ion is tracked: that takes 32 spectra in which some peaks recur.";
            yield break;
        }

        var listed = catalogue.Ions.Count(ion => ion.IsListedMatrixIon);
        var unlisted = catalogue.Ions.Count(ion => ion.IsMatrix) - listed;
        yield return $"{catalogue.Ions.Count} ions are tracked within {tolerancePpm:0.#} ppm.";
        yield return matrix.Name is null
            ? "The matrix is not named, and none was recognised."
            : $"The matrix is {matrix.Name}, according to {matrix.Origin}; {listed} of its listed ions were found.";
        if (matrix.ContradictingPolarity is { } polarity)
        {
            var (seen, stated) = polarity == Polarity.Positive ? ("positive", "negative") : ("negative", "positive");
            yield return $"The matrix ions contradict the polarity: the file says {stated}, but they are those of {seen} mode. "
                + "Check the method and the export before annotating any ion.";
        }

        yield return !run.Section.HasBackground ? "No background was found, so the pixels count as tissue."
            : "The run includes pixels beside the tissue" + (unlisted == 0 ? "." : $", which show {unlisted} unlisted matrix ions.");
        if (ions.Where(ion => ion.FollowsRaster).Select(ion => $"{ion.Mz:0.00##}").ToArray() is [_, ..] streaked)
        {
            yield return $"These ions follow the raster, with streaks along its lines: m/z {string.Join(", ", streaked)}.";
        }

        yield return run.Raster.IsHorizontal switch
        {
            true => "The raster lines are horizontal.",
            false => "The raster lines are vertical.",
            null => "The pixels follow no raster, so they are checked in batches and not as an image.",
        };
    }
}
