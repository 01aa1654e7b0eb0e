using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Signal;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks;

/// <summary>What the engine knows about the run so far. It turns spectra into pixels and lines; the checks only read it.</summary>
internal sealed class RunState
{
    /// <summary>In standard deviations. The highest of a million points of pure noise stays well below it.</summary>
    private const double ClearOfNoise = 10;

    private readonly PeakPicker _picker = new();
    private readonly Spectrum _picked = new();
    private readonly IonMeter _meter;
    private float[] _ions = [];

    public RunState(RunHeader header, CheckOptions options)
    {
        Catalogue = new IonCatalogue(header, options);
        Tissue = new TissueFinder(Catalogue, options);
        Signal = new SignalHistory(Lines, new SampleComparer(Catalogue, Tissue));
        Structure = new StructureHistory(Lines, Catalogue);
        _meter = new IonMeter(Catalogue);
    }

    public RasterFollower Raster { get; } = new();

    public RecentLines Lines { get; } = new();

    /// <summary>The last adjacent lines that crossed tissue, which is where image scores mean something.</summary>
    public RecentLines TissueLines { get; } = new();

    public SlideMap Map { get; } = new();

    public IonCatalogue Catalogue { get; }

    public TissueFinder Tissue { get; }

    public SignalHistory Signal { get; }

    public StructureHistory Structure { get; }

    /// <summary>How many spectra have arrived, readable or not.</summary>
    public int Arrived { get; private set; }

    public int Unreadable { get; private set; }

    /// <summary>The index of the first spectrum in which ions were tracked, and so tissue could be told.</summary>
    public int? FirstTrackedSpectrum { get; private set; }

    public bool IsComplete { get; set; }

    public void AddUnreadable() => (Arrived, Unreadable) = (Arrived + 1, Unreadable + 1);

    public void StartLine(LineKind kind)
    {
        var finished = Lines.Count > 0 ? Lines.Current : null;
        if (finished is not null)
        {
            Tissue.Observe(finished);
            Signal.Archive();
        }

        Lines.Add(new Line((finished?.Number ?? 0) + 1, kind, Catalogue.Ions.Count, finished?.Count ?? 0));
        Array.Resize(ref _ions, Catalogue.Ions.Count);
        FirstTrackedSpectrum ??= _ions.Length > 0 ? Arrived : null;
    }

    public void MeasureStep() =>
        Lines.Current.Step = Lines.Current.Kind == LineKind.Adjacent ? LineStep.Between(Lines.Previous!, Lines.Current) : null;

    /// <summary>Adds a readable spectrum to the current line.</summary>
    public PixelReading Add(Spectrum spectrum, long along)
    {
        var peaks = spectrum;
        if (spectrum.IsProfile)
        {
            _picker.Pick(spectrum, peaks = _picked);
        }

        var totals = PeakTotals.Of(peaks.Intensity);
        var stored = spectrum.IsProfile ? PeakTotals.Of(spectrum.Intensity) : totals;
        var mass = _meter.Measure(peaks, _ions);
        var (matrix, tissue, isTissue) = Tissue.Classify(_ions);
        var pixel = new PixelReading
        {
            Index = Arrived++,
            Pixel = spectrum.Pixel,
            Along = along,
            Tic = totals.Sum,
            Peaks = totals.Count,
            WeakestPeak = totals.Min,
            Maximum = stored.Max,
            HasBaseline = spectrum.IsProfile && stored.Max - (stored.Sum / stored.Count) > ClearOfNoise * _picker.Noise,
            HasFlatTop = spectrum.IsProfile && _picker.FlatTops > 0,
            Mass = mass,
            MatrixSignal = matrix,
            TissueSignal = tissue,
            IsTissue = isTissue,
        };

        Lines.Current.Add(pixel, _ions);
        Map.Add(pixel, ionsAreTracked: _ions.Length > 0);
        if (isTissue && Lines.Current.TissuePixels == 1)
        {
            TissueLines.Add(Lines.Current);
        }

        if (totals.Count > 0)
        {
            Catalogue.Observe(peaks, _meter.ShiftPpm, _meter.Widening);
        }

        return pixel;
    }
}
