using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>What the explorer wants to know of any run: its mean spectrum, its resolution, and which tiles lie where.</summary>
internal sealed class SurveyScan : Scan
{
    private const int SpectraForTolerance = 200;

    private readonly PeakPicker _picker = new();
    private readonly MeanSpectrum _mean = new();
    private readonly List<Spectrum> _firstPeaks = [];
    private readonly Dictionary<long, (Pixel Min, Pixel Max)> _bounds = [];
    private long _latestTile = long.MinValue;
    private Tolerance? _tolerance;

    /// <summary>Until then, <see cref="Tolerance"/> rests on fewer spectra than it wants and may change.</summary>
    public bool KnowsTolerance => _tolerance is not null;

    public Tolerance Tolerance => _tolerance ?? ResolutionTolerance.Estimate(_firstPeaks);

    public Trace Mean() => _mean.Peaks(Tolerance);

    /// <summary>True also for tiles that have not been read to their end.</summary>
    public bool MayHold(long tile, Pixel pixel) => tile >= _latestTile || !_bounds.TryGetValue(tile, out var box)
        || (pixel.X >= box.Min.X && pixel.X <= box.Max.X && pixel.Y >= box.Min.Y && pixel.Y <= box.Max.Y);

    protected override void Add(Spectrum spectrum, long tile)
    {
        var at = spectrum.Pixel;
        var (min, max) = _bounds.GetValueOrDefault(tile, (at, at));
        _bounds[tile] = (new(Math.Min(min.X, at.X), Math.Min(min.Y, at.Y)), new(Math.Max(max.X, at.X), Math.Max(max.Y, at.Y)));
        _latestTile = tile;

        if (spectrum.IsProfile)
        {
            _picker.Pick(spectrum, spectrum);
        }

        _mean.Add(spectrum);
        if (_tolerance is null && spectrum.Count > 0)
        {
            _firstPeaks.Add(new Spectrum());
            spectrum.CopyTo(_firstPeaks[^1]);
            if (_firstPeaks.Count == SpectraForTolerance)
            {
                _tolerance = Tolerance;
                _firstPeaks.Clear();
            }
        }
    }
}
