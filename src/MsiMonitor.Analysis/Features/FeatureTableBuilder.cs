using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Tables;

namespace MsiMonitor.Analysis.Features;

/// <summary>Turns one or several runs into one <see cref="FeatureTable"/>, in memory that follows the table and not the runs.</summary>
internal static class FeatureTableBuilder
{
    private const int SpectraPerReport = 64;

    /// <summary>Peak tables with the same columns are stacked in one pass. Anything else has its peaks grouped, in two.</summary>
    /// <param name="runs">Each opens its run anew, and may be called several times.</param>
    /// <exception cref="UnusableInputException">A run has no readable spectrum, no feature is left, or the table is too large.</exception>
    public static FeatureTable Build(
        IReadOnlyList<Func<SpectrumReader>> runs,
        FeatureOptions options,
        Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfZero(runs.Count);
        var spectra = 0L;
        void Advance(double share)
        {
            if (spectra++ % SpectraPerReport == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Invoke(share);
            }
        }

        var headers = runs.Select(HeaderOf).ToList();
        SingleKindRun[] sources = [.. runs.Select(open => new SingleKindRun(open, options.Kind, cancellation))];
        var table = headers[0].Features is { } columns && headers.TrueForAll(header => header.Features?.SequenceEqual(columns) == true)
            ? Stack(sources, [.. columns], options, Advance)
            : new SharedFeatures(sources, options, Advance).Build(string.Join(", ", headers.Select(header => header.Name)));
        progress?.Invoke(1);
        return options.NormalizeTic ? table with { Steps = [.. table.Steps, NormalizeTic(table)] } : table;
    }

    private static RunHeader HeaderOf(Func<SpectrumReader> open)
    {
        using var run = open();
        return run.Header;
    }

    private static FeatureTable Stack(SingleKindRun[] runs, double[] mz, FeatureOptions options, Action<double> advance)
    {
        var (order, noise) = (new FeatureAxis(mz).Order, 0L);
        var floor = options.Threshold > 0 ? options.Threshold : double.NegativeInfinity;
        void Fill(Spectrum spectrum, float[] row)
        {
            var intensity = spectrum.Intensity;
            for (var i = 0; i < intensity.Length; i++)
            {
                row[order[i]] = intensity[i] < floor ? 0 : (float)intensity[i];
                noise += intensity[i] < floor && intensity[i] != 0 ? 1 : 0;
            }
        }

        using var draft = new TableDraft(mz, options.MaxBytes);
        for (var index = 0; index < runs.Length; index++)
        {
            using var run = runs[index].Open();
            draft.Add(run, Fill, share => advance((index + share) / runs.Length));
        }

        var table = draft.Finish([.. Enumerable.Range(0, mz.Length)]);
        return options.Threshold > 0 ? table with { Steps = [TableStep.Threshold(options.Threshold, noise)] } : table;
    }

    private static TableStep NormalizeTic(FeatureTable table)
    {
        var normalization = new TicNormalization(table);
        for (var row = 0; row < table.Rows; row++)
        {
            foreach (ref var value in table.Row(row))
            {
                value = normalization.Apply(row, value);
            }
        }

        return normalization.Step;
    }
}
