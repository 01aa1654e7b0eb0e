using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Features;

/// <summary>A run as peak lists: profiles lose their baseline and are picked, noise is dropped, and masses are aligned.</summary>
internal sealed class PeakReader(SpectrumReader run, double threshold, MassAligner? aligner = null) : SpectrumReader
{
    private const int SampleSize = 200;

    private readonly PeakPicker _picker = new();

    public override RunHeader Header => run.Header;

    public override IReadOnlyList<string> Notes => run.Notes;

    public override double Progress => run.Progress;

    public long PeaksBelowThreshold { get; private set; }

    /// <summary>The spectra whose own mass shift could be measured.</summary>
    public int Aligned { get; private set; }

    public double LargestShiftPpm { get; private set; }

    public override bool Read(Spectrum spectrum)
    {
        if (!run.Read(spectrum))
        {
            return false;
        }

        if (spectrum.IsProfile)
        {
            AsymmetricBaseline.Subtract(spectrum.Intensity);
            _picker.Pick(spectrum, spectrum);
        }

        DropNoise(spectrum);
        if (aligner?.Align(spectrum) is { } shift)
        {
            (Aligned, LargestShiftPpm) = (Aligned + 1, Math.Max(LargestShiftPpm, Math.Abs(shift)));
        }

        return true;
    }

    /// <summary>Reads the first spectra that have peaks, enough to show the resolution and the common ions.</summary>
    /// <param name="advance">Called after each spectrum.</param>
    public List<Spectrum> Sample(Action? advance = null)
    {
        var sample = new List<Spectrum>();
        for (var peaks = new Spectrum(); sample.Count < SampleSize && Read(peaks); advance?.Invoke())
        {
            if (peaks.Count > 0)
            {
                sample.Add(new Spectrum());
                peaks.CopyTo(sample[^1]);
            }
        }

        return sample;
    }

    public override void Dispose()
    {
        run.Dispose();
        base.Dispose();
    }

    private void DropNoise(Spectrum peaks)
    {
        Span<double> mz = peaks.Mz, intensity = peaks.Intensity, width = peaks.Width;
        var count = 0;
        for (var i = 0; i < mz.Length; i++)
        {
            if (intensity[i] <= 0 || mz[i] <= 0)
            {
                continue;
            }

            if (intensity[i] < threshold)
            {
                PeaksBelowThreshold++;
                continue;
            }

            if (!width.IsEmpty)
            {
                width[count] = width[i];
            }

            (mz[count], intensity[count]) = (mz[i], intensity[i]);
            count++;
        }

        peaks.Truncate(count);
    }
}
