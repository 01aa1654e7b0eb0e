using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Checks;

/// <summary>
/// A plain, fully known run: twenty ions with smooth images and a little noise, and optionally five DHB ions and a bare margin.
/// A test bends one thing at a time, so that it knows what the checks should read.
/// </summary>
internal sealed record Slide
{
    private static readonly double[] Dhb = [137.0233, 155.0339, 273.0394, 409.0554, 545.0715];

    public int Width { get; init; } = 48;

    public int Height { get; init; } = 48;

    public bool HasMatrix { get; init; }

    /// <summary>Bare pixels at both ends of each line.</summary>
    public int Margin { get; init; }

    public int Ions { get; init; } = 20;

    /// <summary>Which pixels within the margins lie on tissue, by x and y from 0.</summary>
    public Func<int, int, bool> Shape { get; init; } = (_, _) => true;

    /// <summary>Each tissue ion's height beside the tissue, as a share of its mean on it.</summary>
    public Func<int, double> Background { get; init; } = _ => 0;

    /// <summary>The factor on all ions, by x and y from 0.</summary>
    public Func<int, int, double> Gain { get; init; } = (_, _) => 1;

    /// <summary>The factor on one of the tissue's ions, by x, y and ion.</summary>
    public Func<int, int, int, double> Tissue { get; init; } = (_, _, _) => 1;

    public Func<int, double> MatrixByLine { get; init; } = _ => 1;

    public Func<int, double> PpmByLine { get; init; } = _ => 0;

    public Func<int, double> WidthByLine { get; init; }

    public double Ceiling { get; init; } = double.MaxValue;

    /// <summary>Peaks below this are not detected.</summary>
    public double Floor { get; init; }

    /// <summary>Where the pixel at x and y is said to lie.</summary>
    public Func<int, int, Pixel> Place { get; init; } = (x, y) => new(x + 1, y + 1);

    public RunHeader Header => new() { Name = "slide", Polarity = Polarity.Positive, Matrix = HasMatrix ? "DHB" : null };

    public static double MzOf(int ion) => 600.3 + (13.7 * ion);

    public static double Pattern(int x, int y, int ion) => 1.5 + (Math.Sin((x / 5.0) + ion) * Math.Sin((y / 4.0) + (2 * ion)));

    public IEnumerable<Spectrum> Spectra()
    {
        var random = new Random(7);
        double Noise(double size) => 1 + (size * (random.NextDouble() - 0.5));
        for (var y = 0; y < Height; y++)
        {
            for (var x = 0; x < Width; x++)
            {
                var isTissue = x >= Margin && x < Width - Margin && Shape(x, y);
                var peaks = Dhb.Where(_ => HasMatrix).Select(mz => (Mz: mz, Height: (isTissue ? 800 : 2400) * MatrixByLine(y)))
                    .Concat(Enumerable.Range(0, Ions).Where(ion => isTissue || Background(ion) > 0)
                        .Select(ion => (Mz: MzOf(ion), Height: isTissue ? Image(ion, x, y) : 450 * (1 + (ion % 5)) * Background(ion))))
                    .Select(peak => (peak.Mz, Height: Math.Min(Ceiling, peak.Height * Gain(x, y) * Noise(0.3))))
                    .Where(peak => peak.Height > Floor)
                    .ToArray();
                var spectrum = new Spectrum { Pixel = Place(x, y) };
                spectrum.Reset(peaks.Length, withWidths: WidthByLine is not null);
                for (var i = 0; i < peaks.Length; i++)
                {
                    (spectrum.Mz[i], spectrum.Intensity[i]) = (peaks[i].Mz * (1 + (PpmByLine(y) * 1e-6)) * Noise(2e-6), peaks[i].Height);
                    if (WidthByLine is not null)
                    {
                        spectrum.Width[i] = peaks[i].Mz / 50_000 * WidthByLine(y);
                    }
                }

                yield return spectrum;
            }
        }
    }

    public RunEngine Feed(CheckOptions options = null)
    {
        var engine = new RunEngine(Header, options ?? new());
        foreach (var spectrum in Spectra())
        {
            engine.Add(spectrum);
        }

        return engine;
    }

    public RunAssessment Check(CheckOptions options = null)
    {
        var engine = Feed(options);
        engine.Complete();
        return engine.Assess();
    }

    /// <summary>Checks the run after each spectrum has been changed, as by an export.</summary>
    public RunAssessment Check(Func<IEnumerable<Spectrum>, IEnumerable<Spectrum>> process, RunHeader header = null)
    {
        var engine = new RunEngine(header ?? Header, new());
        foreach (var spectrum in process(Spectra()))
        {
            engine.Add(spectrum);
        }

        engine.Complete();
        return engine.Assess();
    }

    private double Image(int ion, int x, int y) => 300 * (1 + (ion % 5)) * Pattern(x, y, ion) * Tissue(x, y, ion);
}
