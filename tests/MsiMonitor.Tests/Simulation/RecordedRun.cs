using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Simulation;

/// <summary>A run held in memory.</summary>
internal sealed class RecordedRun(RunHeader header, IReadOnlyList<Spectrum> spectra) : SpectrumReader
{
    private int _next;

    public override RunHeader Header => header;

    public IReadOnlyList<Spectrum> Spectra => spectra;

    public override double Progress => (double)_next / spectra.Count;

    public static RecordedRun Of(SpectrumReader run)
    {
        using (run)
        {
            var spectra = new List<Spectrum>();
            for (var spectrum = new Spectrum(); run.Read(spectrum); spectrum = new Spectrum())
            {
                spectra.Add(spectrum);
            }

            return new RecordedRun(run.Header, spectra);
        }
    }

    public static double Tic(Spectrum spectrum) => spectrum.Intensity.ToArray().Sum();

    public static bool AreEqual(Spectrum a, Spectrum b) =>
        (a.Pixel, a.Damage) == (b.Pixel, b.Damage) && a.Mz.SequenceEqual(b.Mz) && a.Intensity.SequenceEqual(b.Intensity)
        && a.Width.SequenceEqual(b.Width);

    public RecordedRun Rewound() => new(header, spectra);

    public override bool Read(Spectrum spectrum)
    {
        if (_next == spectra.Count)
        {
            return false;
        }

        spectra[_next++].CopyTo(spectrum);
        return true;
    }
}
