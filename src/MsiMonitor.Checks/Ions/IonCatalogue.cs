using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Ions;

/// <summary>
/// Picks the ions to track. It keeps learning, because a run often starts beside the tissue and each part of an organ brings ions
/// of its own. Ions are only ever added, so an ion's index names it for the whole run.
/// </summary>
internal sealed class IonCatalogue(RunHeader header, CheckOptions options)
{
    private const int StrongestPerSample = 48;

    /// <summary>After the first ions are known, one spectrum in this many is sampled.</summary>
    private const int SamplingStride = 4;

    /// <summary>The tolerance is estimated again until it has yielded this many ions.</summary>
    private const int IonsToSettle = 4;

    private readonly List<TrackedIon> _ions = [];
    private readonly PeakSample _sample = new();
    private RecurringPeak[] _opening = [];
    private int _learned;
    private int _seen;

    public IReadOnlyList<TrackedIon> Ions => _ions;

    public MatrixFinder Matrix { get; } = new(header, options);

    /// <summary>Meaningful once there are <see cref="Ions"/>.</summary>
    public MassWindows Windows { get; private set; }

    /// <summary>False while every pixel has given each ion the very same m/z, as in a peak table: such masses are only labels.</summary>
    public bool MassesAreMeasured { get; private set; }

    /// <summary>Whether any peak has recurred yet, which noise does not.</summary>
    public bool HasLearned => _learned > 0;

    public void Observe(Spectrum peaks, double shiftPpm, double widening)
    {
        if (_learned == 0 || ++_seen % SamplingStride == 0)
        {
            _sample.Add(peaks, shiftPpm, widening);
        }

        if (_sample.IsFull)
        {
            Learn();
        }
    }

    private void Learn()
    {
        if (_learned < IonsToSettle)
        {
            var tolerance = options.TolerancePpm is { } ppm ? Tolerance.Ppm(ppm) : ResolutionTolerance.Estimate(_sample.Spectra);
            Windows = new MassWindows(tolerance, options.SearchPpm);
        }

        if (_ions.Count == 0)
        {
            _ions.AddRange(options.Ions.Distinct().Select(mz => new TrackedIon(mz) { IsRequested = true }));
        }

        var peaks = _sample.Drain(Windows.Match);
        MassesAreMeasured |= peaks.Any(peak => peak.Scatters);
        foreach (var (peak, calculatedMz) in Matrix.Find(peaks, Windows))
        {
            var ion = Track(peak, peaks);
            (ion.CalculatedMz, ion.IsListedMatrixIon) = (calculatedMz, true);
        }

        foreach (var lockMass in options.LockMasses.Where(mz => !_ions.Exists(ion => ion.CalculatedMz == mz)))
        {
            if (Array.Find(peaks, peak => Math.Abs(peak.Mz - lockMass) <= Windows.Search(lockMass)) is { } peak)
            {
                Track(peak, peaks).CalculatedMz = lockMass;
            }
        }

        // As room runs out only ever stronger ions get in, so that some is left for the main ions of tissue yet to come.
        var room = options.MaxIons - _learned;
        foreach (var peak in peaks.Take(Math.Min(StrongestPerSample, (room + 1) / 2)))
        {
            Track(peak, peaks);
        }

        _opening = _opening.Length == 0 ? peaks : _opening;
    }

    private TrackedIon Track(RecurringPeak peak, RecurringPeak[] others)
    {
        var (same, search) = (1.5 * Windows.Match.At(peak.Mz), Windows.Search(peak.Mz));
        if (_ions.Find(ion => Math.Abs(ion.Mz - peak.Mz) <= same) is { } tracked)
        {
            return tracked;
        }

        var neighbours = _ions.FindAll(ion => Math.Abs(ion.Mz - peak.Mz) <= search);
        neighbours.ForEach(ion => ion.IsReference = false);
        var hasRival = others.Any(other => other != peak && Math.Abs(other.Mz - peak.Mz) <= search && other.Intensity > peak.Intensity / 4);
        _ions.Add(new TrackedIon(peak.Mz)
        {
            Width = peak.Width,
            IsReference = neighbours.Count == 0 && !hasRival,
            WasPassedOver = _opening.Any(early => Math.Abs(early.Mz - peak.Mz) <= same && early.Intensity > peak.Intensity / 2),
        });
        _learned++;
        return _ions[^1];
    }
}
