using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Faults;

/// <summary>What a fault must know of a run to spoil it in proportion: one pass, keeping a random sample of its spectra.</summary>
internal sealed class RunSurvey
{
    private const int MaxSampleSpectra = 512;
    private const int MinSampleSpectra = 8;
    private const int MaxSamplePoints = 4_000_000;
    private const int FewPeaks = 20;

    private RunSurvey(RunHeader header, int spectra, List<Spectrum> sample, MaldiMatrix? matrix)
    {
        (Header, Spectra, Sample) = (header, spectra, sample);
        var lit = sample.Where(spectrum => spectrum.Count > 0 && TensorPrimitives.Max<double>(spectrum.Intensity) > 0).ToList();
        IsProfile = lit.Exists(spectrum => spectrum.IsProfile);
        BasePeak = lit.Count == 0 ? 0 : lit.Select(spectrum => TensorPrimitives.Max<double>(spectrum.Intensity)).Median();
        Floor = lit.Count == 0 ? 0 : IsProfile ? lit.Select(Noise).Median() : Threshold(lit, BasePeak);
        PeakWidth = PeakWidth.Typical(lit);
        MatrixPeaks = MatrixPeaks.Find(lit, matrix ?? MatrixLibrary.Find(header.Matrix ?? ""), header.Polarity, PeakWidth);
    }

    public RunHeader Header { get; }

    /// <summary>Damaged ones included.</summary>
    public int Spectra { get; }

    /// <summary>Readable spectra from all over the run.</summary>
    public IReadOnlyList<Spectrum> Sample { get; }

    public bool IsProfile { get; }

    /// <summary>The median height of a spectrum's tallest peak; 0 if the run has no signal.</summary>
    public double BasePeak { get; }

    /// <summary>For centroids the detection threshold; for profiles the standard deviation of the noise where it is least.</summary>
    public double Floor { get; }

    /// <summary>Null for centroids without widths.</summary>
    public PeakWidth? PeakWidth { get; }

    /// <summary>Null if the run shows no ion of a known matrix.</summary>
    public MatrixPeaks? MatrixPeaks { get; }

    /// <summary>Reads the run to its end.</summary>
    /// <param name="matrix">Overrides the header's.</param>
    /// <param name="progress">Told the share read after each spectrum. It may throw to cancel.</param>
    public static RunSurvey Of(SpectrumReader run, MaldiMatrix? matrix = null, Action<double>? progress = null)
    {
        var dice = new Dice(seed: 0, stream: 0);
        var sample = new List<Spectrum>();
        var spectrum = new Spectrum();
        var (spectra, readable, points) = (0, 0, 0L);
        for (; run.Read(spectrum); spectra++)
        {
            progress?.Invoke(run.Progress);
            if (spectrum.Damage is not null)
            {
                continue;
            }

            // Reservoir sampling, with a reservoir that stops growing early when spectra are long.
            var hasRoom = sample.Count < MinSampleSpectra || (sample.Count < MaxSampleSpectra && points < MaxSamplePoints);
            var slot = hasRoom ? readable : dice.Below(readable + 1);
            if (hasRoom)
            {
                sample.Add(new Spectrum());
            }

            if (slot < sample.Count)
            {
                spectrum.CopyTo(sample[slot]);
            }

            (readable, points) = (readable + 1, points + spectrum.Count);
        }

        return new RunSurvey(run.Header, spectra, sample, matrix);
    }

    /// <summary>The weakest centroid. Among a few chosen ions even that may be strong, so it is held to 1% of the base peak.</summary>
    private static double Threshold(List<Spectrum> lit, double basePeak)
    {
        var weakest = lit.Min(spectrum => spectrum.Intensity.ToArray().Where(intensity => intensity > 0).Min());
        return lit.Max(spectrum => spectrum.Count) < FewPeaks ? Math.Min(weakest, basePeak / 100) : weakest;
    }

    /// <summary>From the steps between neighbours at the top of the mass range: for white noise their median size is 0.954 σ.</summary>
    private static double Noise(Spectrum profile)
    {
        var tail = profile.Intensity[^Math.Min(profile.Count, 500)..].ToArray();
        return tail.Length < 2 ? 0 : tail.Zip(tail.Skip(1), (a, b) => Math.Abs(a - b)).Median() / 0.954;
    }
}
