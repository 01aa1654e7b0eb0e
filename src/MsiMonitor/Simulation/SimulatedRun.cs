using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation;

/// <summary>Acquires a scenario: the slide says what lies under the laser, the chemistry what flies, the analyser what is seen.</summary>
internal sealed class SimulatedRun : SpectrumReader
{
    private const double LineGainLogSd = 0.02;
    private const double WeakEmptyShare = 0.03;

    private readonly Scenario _scenario;
    private readonly Dice _dice;
    private readonly Slide _slide;
    private readonly Background _background;
    private readonly Chemistry _chemistry;
    private readonly MassAnalyser _analyser;
    private readonly SmoothField _massWander;
    private readonly double[] _lineGains;
    private readonly double[] _ionCounts;
    private readonly Lazy<HashSet<Pixel>> _tissue;
    private int _next;

    public SimulatedRun(Scenario scenario)
    {
        _scenario = scenario;
        _dice = new Dice(scenario.Seed, stream: 1);
        _slide = new Slide(scenario);
        _background = new Background(scenario);
        _chemistry = new Chemistry(scenario, _slide, _background);
        _analyser = MassAnalyser.Of(scenario, _chemistry.Mz, _dice);
        _massWander = new SmoothField(_dice, wavelength: 0.7);
        _lineGains = [.. Enumerable.Range(0, _slide.Lines).Select(_ => _dice.LogNormal(LineGainLogSd))];
        _ionCounts = new double[_chemistry.Mz.Length];
        _tissue = new(() => [.. Sites.Where(site => site.IsTissue).Select(site => site.Pixel)]);
        Header = new RunHeader
        {
            Name = scenario.Name,
            Polarity = scenario.Polarity,
            Matrix = scenario.HasKnownMatrix && scenario.HeaderNamesMatrix ? scenario.Matrix.Name : null,
            Instrument = $"Simulated {_analyser.Name}",
            PixelSizeMicrons = 50,
            DeclaredRaster = Sites.Count == 0 ? null : new(Sites.Max(site => site.Pixel.X), Sites.Max(site => site.Pixel.Y)),
        };
    }

    public override RunHeader Header { get; }

    /// <summary>The truth about every pixel, in acquisition order.</summary>
    public IReadOnlyList<Site> Sites => _slide.Sites;

    /// <summary>The true share of the measured pixels that are tissue.</summary>
    public double TissueShare => _slide.TissueShare;

    public override double Progress => Sites.Count == 0 ? 1 : (double)_next / Sites.Count;

    /// <summary>False for background, and for a pixel that is not measured.</summary>
    public bool IsTissue(Pixel pixel) => _tissue.Value.Contains(pixel);

    /// <summary>The index of the tissue spectrum before which this share of the tissue is acquired; 0 if there is none.</summary>
    public int SpectrumAtTissueShare(double share) =>
        Enumerable.Range(0, Sites.Count).Where(i => Sites[i].IsTissue).Take(1 + (int)(share * _tissue.Value.Count)).LastOrDefault();

    public override bool Read(Spectrum spectrum)
    {
        if (_next == Sites.Count)
        {
            return false;
        }

        var site = Sites[_next];
        var misfired = _scenario.Tissue == TissueKind.Weak && _dice.Chance(WeakEmptyShare);
        var (brightness, fromTissue) = _background.Mix(site);
        var gain = misfired ? 0 : brightness * _lineGains[site.Line] * _dice.LogNormal(_scenario.PixelNoise);
        _chemistry.Desorb(site, gain, fromTissue, _ionCounts);
        _analyser.Record(_ionCounts, gain, _massWander.At(Progress, 0), spectrum);
        (spectrum.Pixel, spectrum.Kind) = (site.Pixel, new ScanKind(1, Header.Polarity));
        _next++;
        return true;
    }
}
