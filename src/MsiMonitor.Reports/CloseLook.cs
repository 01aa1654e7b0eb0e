using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Reports;

/// <summary>A reference ion in each pixel; NaN where it is absent.</summary>
/// <param name="Mz">Its calculated m/z if <paramref name="IsKnown"/>, else where it lay at the start of the run.</param>
internal sealed record ReferenceTrace(double Mz, bool IsKnown, double[] ErrorPpm, double[] ResolvingPower)
{
    public bool FollowsRaster { get; init; }
}

internal sealed record ExampleSpectrum(string Label, Spectrum Spectrum);

/// <summary>A further pass over the run, for what could be chosen only after the first: reference ions, and example spectra.</summary>
internal sealed record CloseLook(IReadOnlyList<ReferenceTrace> References, IReadOnlyList<ExampleSpectrum> Examples)
{
    private const int KnownIons = 4;
    private const int AllIons = 6;

    public static CloseLook Of(RunStudy study)
    {
        var (survey, picker, spectrum) = (study.Survey, new PeakPicker(), new Spectrum());
        var ions = Choose(survey);
        double[] Unmeasured() => [.. Enumerable.Repeat(double.NaN, survey.Pixels.Length)];
        var traces = Array.ConvertAll(ions, ion =>
            new ReferenceTrace(ion.CalculatedMz ?? ion.Mz, ion.CalculatedMz is not null, Unmeasured(), Unmeasured())
            {
                FollowsRaster = ion.FollowsRaster,
            });
        var (wanted, examples) = (ExamplePixels(survey), new List<ExampleSpectrum>());
        using var reader = new KindFilter(study.Input.Open(), KindChoice.Only(survey.Kind), study.Cancellation);
        for (var row = 0; row < survey.Pixels.Length && reader.Read(spectrum); row += spectrum.Damage is null ? 1 : 0)
        {
            study.Cancellation.ThrowIfCancellationRequested();
            if (spectrum.Damage is null && wanted.TryGetValue(survey.Pixels[row].Index, out var label))
            {
                examples.Add(new ExampleSpectrum(label, new Spectrum()));
                spectrum.CopyTo(examples[^1].Spectrum);
            }

            RunSurvey.ToPeaks(spectrum, picker);
            for (var i = 0; i < ions.Length; i++)
            {
                Measure(spectrum, ions[i].Mz, Reach(survey), traces[i], row);
            }
        }

        return new CloseLook([.. traces.Select(trace => trace.IsKnown ? trace : FromStart(trace))], examples);
    }

    /// <summary>An ion is tracked at the m/z of its first sightings, which are often weak. Their error must not pass for drift.</summary>
    private static ReferenceTrace FromStart(ReferenceTrace trace)
    {
        var errors = Array.FindAll(trace.ErrorPpm, double.IsFinite);
        var start = errors.Take(Math.Max(20, errors.Length / 20)).DefaultIfEmpty().Median();
        return trace with { Mz = trace.Mz * (1 + (start * 1e-6)), ErrorPpm = Array.ConvertAll(trace.ErrorPpm, ppm => ppm - start) };
    }

    private static TrackedIonScores[] Choose(RunSurvey survey)
    {
        var strongest = survey.Assessment.Ions.Where(ion => ion.IsReference).OrderBy(ion => ion.Rank).ToArray();
        return [.. strongest.Where(ion => ion.CalculatedMz is not null).Take(KnownIons).Union(strongest).Take(AllIons)
            .OrderBy(ion => ion.Mz)];
    }

    /// <summary>In ppm: as far as the masses went, and two tolerances more.</summary>
    private static double Reach(RunSurvey survey) =>
        Math.Abs(survey.Assessment.Overall.MassDriftPpm ?? 0) + (2 * survey.Assessment.TolerancePpm ?? 0);

    private static Dictionary<int, string> ExamplePixels(RunSurvey survey)
    {
        var lit = survey.Pixels.Where(pixel => pixel.Tic > 0).OrderBy(pixel => pixel.Tic).ToArray();
        (double Share, string Label)[] picks = lit.Length == 0 ? [] : [(0.5, "A typical"), (0.05, "A weak"), (0.95, "A strong")];
        return picks.Select(pick => (lit[(int)(pick.Share * lit.Length)].Index, pick.Label)).DistinctBy(pick => pick.Index).ToDictionary();
    }

    private static void Measure(Spectrum peaks, double mz, double reachPpm, ReferenceTrace trace, int row)
    {
        var (reach, best) = (mz * reachPpm * 1e-6, -1);
        for (var i = MassWindows.FirstAtLeast(peaks.Mz, mz - reach); i < peaks.Count && peaks.Mz[i] <= mz + reach; i++)
        {
            best = peaks.Intensity[i] > (best < 0 ? 0 : peaks.Intensity[best]) ? i : best;
        }

        if (best >= 0)
        {
            trace.ErrorPpm[row] = MassWindows.Ppm(peaks.Mz[best], trace.Mz);
            trace.ResolvingPower[row] = peaks.Width.IsEmpty ? double.NaN : peaks.Mz[best] / peaks.Width[best];
        }
    }
}
