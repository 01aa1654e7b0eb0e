using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Features;

/// <summary>
/// The shared-feature compression of Bedia et al. 2017: one pass finds the m/z groups that the runs' peaks form, and a second fills
/// the table. No spectrum is kept beyond a small sample.
/// </summary>
/// <param name="advance">Told the share of both passes that is done.</param>
internal sealed class SharedFeatures(IReadOnlyList<SingleKindRun> runs, FeatureOptions options, Action<double> advance)
{
    private const double DefaultPixelShare = 0.01;

    private readonly List<TableStep> _steps = [];
    private Tolerance _tolerance;
    private double[] _anchors = [];

    /// <param name="subject">The runs' names, for errors.</param>
    public FeatureTable Build(string subject)
    {
        Calibrate();
        var (groups, pixels) = FindGroups(subject);
        if (SingleKindRun.Settle(runs))
        {
            return new SharedFeatures(runs, options, advance).Build(subject);
        }

        var minPixels = options.MinPixels ?? Math.Max(1, (int)Math.Ceiling(DefaultPixelShare * pixels.Min()));
        var common = groups.FindAll(group => group.Peaks >= minPixels);
        PeakGroup[] chosen =
            [.. common.OrderByDescending(group => group.Intensity).Take(options.MaxFeatures ?? int.MaxValue).OrderBy(group => group.Low)];
        TableDraft.EnsureRoom(subject, pixels.Sum(count => (long)count), chosen.Length, options.MaxBytes);

        using var draft = new TableDraft(Array.ConvertAll(chosen, group => group.Mz), options.MaxBytes);
        var presence = new int[chosen.Length];
        for (var index = 0; index < runs.Count && chosen.Length > 0; index++)
        {
            using var run = Open(index);
            draft.Add(run, (peaks, row) => Fill(peaks, chosen, row, presence), share => advance(0.5 + ((index + share) / runs.Count / 2)));
        }

        // The first pass counted peaks, and a pixel may have two in one group.
        int[] kept = [.. Enumerable.Range(0, chosen.Length).Where(column => presence[column] >= minPixels)];
        if (kept.Length == 0)
        {
            throw new UnusableInputException(subject, groups.Count == 0
                ? options.Threshold > 0 ? $"no peak reaches the threshold of {options.Threshold}" : "no readable spectrum has a peak"
                : $"no feature is in {minPixels:N0} pixels or more; lower --min-pixels or widen --tolerance from {_tolerance}");
        }

        var (weak, weakPeaks) = (common.Count - chosen.Length, common.Sum(group => group.Peaks) - chosen.Sum(group => group.Peaks));
        var rarePeaks = groups.Sum(group => group.Peaks) - weakPeaks - kept.Sum(column => chosen[column].Peaks);
        _steps.Add(new TableStep("group", $"Grouped the peaks into {groups.Count:N0} features, each within {_tolerance}."));
        if (minPixels > 1)
        {
            _steps.Add(TableStep.PixelFilter(minPixels, groups.Count - weak - kept.Length, rarePeaks));
        }

        if (weak > 0)
        {
            _steps.Add(TableStep.MaxFeatures(chosen.Length, weak, weakPeaks));
        }

        return draft.Finish(kept) with { Tolerance = _tolerance, Steps = _steps };
    }

    /// <summary>Takes the widest tolerance that any run's first spectra call for, and the first run's anchors that will do.</summary>
    private void Calibrate()
    {
        var widest = 0.0;
        _tolerance = options.Tolerance ?? ResolutionTolerance.Estimate([]);
        double? typicalMz = null;
        foreach (var source in runs.Where(_ => options.Tolerance is null || options.AlignMasses))
        {
            using var run = new PeakReader(source.Open(), options.Threshold);
            if (run.Sample(() => advance(0)) is not [var first, ..] sample)
            {
                continue;
            }

            typicalMz ??= first.Mz[first.Count / 2];
            var own = options.Tolerance ?? ResolutionTolerance.Estimate(sample);
            (_tolerance, widest) = own.At(typicalMz.Value) > widest ? (own, own.At(typicalMz.Value)) : (_tolerance, widest);
            if (options.AlignMasses && _anchors.Length < MassAligner.MinAnchors)
            {
                _anchors = MassAligner.FindAnchors(sample, own);
            }
        }
    }

    private (List<PeakGroup> Groups, int[] Pixels) FindGroups(string subject)
    {
        var (histogram, pixels) = (new MassHistogram(_tolerance), new int[runs.Count]);
        var (noise, aligned, largestShift) = (0L, 0, 0.0);
        for (var index = 0; index < runs.Count; index++)
        {
            using var run = Open(index);
            for (var peaks = new Spectrum(); run.Read(peaks); advance((index + run.Progress) / runs.Count / 2))
            {
                pixels[index] += peaks.Damage is null ? 1 : 0;
                histogram.Add(peaks);
                if (histogram.Bytes > options.MaxBytes)
                {
                    throw new UnusableInputException(subject, $"too many masses differ at {_tolerance}; raise --tolerance or --threshold");
                }
            }

            noise += run.PeaksBelowThreshold;
            (aligned, largestShift) = (aligned + run.Aligned, Math.Max(largestShift, run.LargestShiftPpm));
        }

        if (options.Threshold > 0)
        {
            _steps.Add(TableStep.Threshold(options.Threshold, noise));
        }

        if (options.AlignMasses)
        {
            _steps.Add(new TableStep("align-masses", aligned == 0
                ? "The spectra have too few peaks in common to be aligned."
                : $"Measured the mass shift of {aligned:N0} of {pixels.Sum():N0} spectra, and took out up to {largestShift:0.#} ppm."));
        }

        return (histogram.Group(), pixels);
    }

    private PeakReader Open(int index) =>
        new(runs[index].Open(), options.Threshold, options.AlignMasses ? new MassAligner(_anchors, _tolerance) : null);

    private static void Fill(Spectrum peaks, PeakGroup[] groups, float[] row, int[] presence)
    {
        for (int i = 0, column = 0; i < peaks.Count; i++)
        {
            var mz = peaks.Mz[i];
            while (column < groups.Length - 1 && groups[column].High < mz)
            {
                column++;
            }

            if (mz >= groups[column].Low && mz <= groups[column].High)
            {
                presence[column] += row[column] == 0 ? 1 : 0;
                row[column] += (float)peaks.Intensity[i];
            }
        }
    }
}
