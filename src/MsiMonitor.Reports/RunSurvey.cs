using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Reports;

/// <summary>What is kept of one readable spectrum. Its figures are those of its peaks.</summary>
/// <param name="Index">In acquisition order, counting unreadable spectra and those of other kinds too.</param>
/// <param name="BasePeakMz">NaN if it has no peak.</param>
internal readonly record struct PixelFacts(int Index, Pixel Pixel, double Tic, int Peaks, double BasePeakMz);

/// <summary>What one pass over a run shows: the checks' findings, each pixel's totals, and a sample of its peaks.</summary>
/// <param name="Labels">What the checks' model of the section makes of each of the <paramref name="Pixels"/>.</param>
/// <param name="Peaks">An even sample of all peaks.</param>
internal sealed record RunSurvey(
    RunHeader Header,
    CheckOptions Options,
    RunAssessment Assessment,
    PixelFacts[] Pixels,
    PixelLabel[] Labels,
    IReadOnlyList<(double Mz, double Intensity)> Peaks,
    bool IsProfile,
    IReadOnlyDictionary<string, double> Telemetry)
{
    private const int SampledPeaks = 100_000;

    /// <summary>The run's main kind. The checks see all kinds, but <see cref="Pixels"/> and <see cref="Peaks"/> only this.</summary>
    public ScanKind Kind { get; init; }

    /// <summary>The rows of <see cref="Pixels"/> in whole raster lines, since parts of lines would zigzag like stripes.</summary>
    public int[][] Stretches => field ??= Divide([.. Assessment.Curves.Select(point => point.Spectrum)]);

    /// <param name="kind">Null to presume that the first spectrum's is the main kind, and to start again if it is not.</param>
    /// <exception cref="UnusableInputException">None of the run's spectra can be read.</exception>
    public static RunSurvey Of(ReportInput input, int seed, CancellationToken cancellation, ScanKind? kind = null)
    {
        using var reader = input.Open();
        var options = input.Checks(reader.Header);
        var (engine, picker, random) = (new RunEngine(reader.Header, options), new PeakPicker(), new Random(seed));
        var (pixels, sample) = (new List<PixelFacts>(), new List<(double, double)>());
        var (stride, skip, isProfile, kinds) = (1, 0, false, new KindCensus());
        foreach (var (index, spectrum) in reader.Ahead().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            engine.Add(spectrum);
            if (spectrum.Damage is not null)
            {
                continue;
            }

            kinds.Add(spectrum.Kind);
            if (spectrum.Kind != (kind ??= spectrum.Kind))
            {
                continue;
            }

            isProfile |= spectrum.IsProfile;
            ToPeaks(spectrum, picker);
            pixels.Add(Describe(index, spectrum));
            for (; skip < spectrum.Count; skip += random.Next(1, 2 * stride))
            {
                sample.AddRange(spectrum.Intensity[skip] > 0 ? [(spectrum.Mz[skip], spectrum.Intensity[skip])] : []);
            }

            skip -= spectrum.Count;
            stride *= sample.Count > SampledPeaks && sample.RemoveAll(_ => random.Next(2) == 0) > 0 ? 2 : 1;
        }

        var main = kinds.Main ?? throw new UnusableInputException(reader.Header.Name, "none of its spectra can be read");
        if (main != kind)
        {
            return Of(input, seed, cancellation, main);
        }

        engine.Complete();
        var assessment = input.Stalls is { } stalls ? WithStalls(engine.Assess(), stalls) : engine.Assess();
        string[] leftOut = kinds.LeftOut(other => other == main) is { } note ? [$"The figures and tables describe one kind. {note}"] : [];
        assessment = assessment with { Notes = [.. reader.Notes, .. assessment.Notes, .. leftOut] };
        var header = input.Named(reader.Header) with { Polarity = main.Assuming(reader.Header.Polarity).Polarity };
        var section = engine.SnapshotTic()?.Value;
        PixelLabel[] labels = [.. pixels.Select(pixel => section?.LabelAt(pixel.Pixel) ?? PixelLabel.NotMeasured)];
        var telemetry = reader.Telemetry.Summarize();
        return new RunSurvey(header, options, assessment, [.. pixels], labels, sample, isProfile, telemetry) { Kind = main };
    }

    public bool IsBackground(int row) => Labels[row] == PixelLabel.Background;

    /// <summary>Replaces a profile by its peaks.</summary>
    public static void ToPeaks(Spectrum spectrum, PeakPicker picker)
    {
        if (spectrum.IsProfile)
        {
            picker.Pick(spectrum, spectrum);
        }
    }

    /// <summary>Pauses count towards the service's verdict, and the report must not contradict that.</summary>
    private static RunAssessment WithStalls(RunAssessment run, IReadOnlyList<Alert> stalls) => run with
    {
        Verdict = stalls.Select(stall => stall.Severity == Severity.Critical ? Verdict.Fail : Verdict.Warn).Append(run.Verdict).Max(),
        Alerts = [.. run.Alerts.Concat(stalls).OrderBy(alert => alert.RaisedAtSpectrum)],
        Checks = [.. run.Checks.Where(check => check.Check != "stalled")],
    };

    /// <summary>A run of very few lines is shown pixel by pixel.</summary>
    private int[][] Divide(int[] starts) => starts.Length < 4
        ? [.. Enumerable.Range(0, Pixels.Length).Chunk(1 + (Pixels.Length / 200))]
        :
        [
            .. Enumerable.Range(0, Pixels.Length)
                .GroupBy(
                    row => Array.BinarySearch(starts, Pixels[row].Index) is var at && at < 0 ? ~at - 1 : at, (_, rows) => rows.ToArray()),
        ];

    private static PixelFacts Describe(int index, Spectrum peaks)
    {
        var totals = PeakTotals.Of(peaks.Intensity);
        var basePeak = totals.Count == 0 ? double.NaN : peaks.Mz[peaks.Intensity.IndexOf(totals.Max)];
        return new PixelFacts(index, peaks.Pixel, totals.Sum, totals.Count, basePeak);
    }
}
