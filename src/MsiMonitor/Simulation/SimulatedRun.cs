using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation;

/// <summary>Acquires a scenario: the slide says what lies under the laser, the chemistry what flies, the analyser what is seen.</summary>
internal sealed class SimulatedRun : SpectrumReader
{
    private const double LineGainLogSd = 0.02;
    private const double WeakEmptyShare = 0.25;

    private readonly Scenario _scenario;
    private readonly Dice _dice;
    private readonly Slide _slide;
    private readonly Chemistry _chemistry;
    private readonly MassAnalyser _analyser;
    private readonly SmoothField _massWander;
    private readonly double[] _lineGains;
    private readonly double[] _ionCounts;
    private int _next;

    public SimulatedRun(Scenario scenario)
    {
        _scenario = scenario;
        _dice = new Dice(scenario.Seed, stream: 1);
        _slide = new Slide(scenario);
        _chemistry = new Chemistry(scenario, _slide.CompartmentSignals);
        _analyser = MassAnalyser.Of(scenario, _chemistry.Mz, _dice);
        _massWander = new SmoothField(_dice, wavelength: 0.7);
        _lineGains = [.. Enumerable.Range(0, _slide.Lines).Select(_ => _dice.LogNormal(LineGainLogSd))];
        _ionCounts = new double[_chemistry.Mz.Length];
        Header = new RunHeader
        {
            Name = scenario.Name,
            Polarity = scenario.Polarity,
            Matrix = scenario.HeaderNamesMatrix ? scenario.Matrix.Name : null,
            Instrument = $"Simulated {_analyser.Name}",
            PixelSizeMicrons = 50,
            DeclaredRaster = Sites.Count == 0 ? null : new(Sites.Max(site => site.Pixel.X), Sites.Max(site => site.Pixel.Y)),
        };
    }

    public override RunHeader Header { get; }

    /// <summary>The truth about every pixel, in acquisition order.</summary>
    public IReadOnlyList<Site> Sites => _slide.Sites;

    public override double Progress => Sites.Count == 0 ? 1 : (double)_next / Sites.Count;

    public override bool Read(Spectrum spectrum)
    {
        if (_next == Sites.Count)
        {
            return false;
        }

        var site = Sites[_next];
        var misfired = _scenario.Tissue == TissueKind.Weak && _dice.Chance(WeakEmptyShare);
        var gain = misfired ? 0 : _lineGains[site.Line] * _dice.LogNormal(_scenario.PixelNoise);
        _chemistry.Desorb(site, gain, _ionCounts);
        _analyser.Record(_ionCounts, gain, _massWander.At(Progress, 0), spectrum);
        (spectrum.Pixel, spectrum.Kind) = (site.Pixel, new ScanKind(1, Header.Polarity));
        _next++;
        return true;
    }
}
