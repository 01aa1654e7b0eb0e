using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Gain;
using MsiMonitor.Checks.Section;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Summary;

/// <summary>Remarks on how a run was understood.</summary>
internal static class RunNotes
{
    private const int LinesAroundRise = 4;

    /// <summary>What may be a fault or as well be none, and so raises no alert.</summary>
    public static IEnumerable<string> OnTheSignal(RunState run, RunHistory history, SpectrumRange[] spoiled, double stepRatio)
    {
        if (history.DarkOpeningLines >= 2 && run.Catalogue.HasLearned)
        {
            yield return $"The first {history.DarkOpeningLines} lines hold no peak: an empty margin, unless the laser started late.";
        }

        if (FirstRise(run.Gain.Lines, spoiled, -Math.Log(stepRatio)) is var (line, size))
        {
            yield return $"The gain steps up {Math.Exp(size):0.0}-fold at {line.Start.Pixel}, so the lines before are that much weaker. "
                + "If the pixels were sorted after the acquisition, this may have been a loss of signal.";
        }
    }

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

    /// <summary>A step up that ends no fault.</summary>
    private static (LineGain Line, double Size)? FirstRise(IReadOnlyList<LineGain> lines, SpectrumRange[] spoiled, double least)
    {
        for (var i = LinesAroundRise; i <= lines.Count - LinesAroundRise; i++)
        {
            if ((lines[i].Tissue - lines[i - 1].Tissue)?.Value >= least && !spoiled.Any(range => range.From <= lines[i].Start.Spectrum))
            {
                GainLevel Level(int first) => GainLevel.Of([.. lines.Skip(first).Take(LinesAroundRise)]);
                if (new GainChange(Level(i), Level(i - LinesAroundRise)) is { IsLikeTissue: true, Shared: { } size } && size >= least)
                {
                    return (lines[i], size);
                }
            }
        }

        return null;
    }
}
