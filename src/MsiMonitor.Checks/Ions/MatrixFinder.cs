using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Ions;

/// <summary>
/// Finds the matrix's ions among the recurring peaks, and recognises the matrix if nobody has named it. The instrument may be out of
/// calibration, so what counts is that several ions are off by the same amount.
/// </summary>
internal sealed class MatrixFinder
{
    /// <summary>Matrix covers the whole slide, so a peak that most spectra lack is not one of its ions.</summary>
    private const double MinPresence = 0.5;

    /// <summary>With a coarser tolerance than this, any list matches a few peaks by chance.</summary>
    private const double CoarsestRecognisablePpm = 200;

    private readonly Polarity _polarity;
    private readonly double[] _ownIons;
    private MaldiMatrix? _matrix;
    private double? _offsetPpm;

    public MatrixFinder(RunHeader header, CheckOptions options)
    {
        (_polarity, _ownIons) = (header.Polarity, options.MatrixIons);
        var text = options.Matrix ?? header.Matrix;
        _matrix = text is null ? null : MatrixLibrary.Named(text);
        Name = _matrix?.Name ?? text;
        Origin = options.Matrix is not null ? "the settings" : text is not null ? "the file's header" : null;
    }

    public string? Name { get; private set; }

    /// <summary>Where <see cref="Name"/> comes from.</summary>
    public string? Origin { get; private set; }

    public IReadOnlyList<(RecurringPeak Peak, double CalculatedMz)> Find(RecurringPeak[] peaks, MassWindows windows)
    {
        if (_matrix is null && _ownIons.Length == 0 && !TryRecognise(peaks, windows))
        {
            return [];
        }

        var hits = Agreeing(IonsOf(_matrix).Concat(_ownIons), peaks, windows);
        if (hits.Length == 0 || (_offsetPpm is null && Evidence(hits, windows) < 2))
        {
            return [];
        }

        _offsetPpm ??= hits.Select(hit => hit.ErrorPpm).Median();
        return [.. hits.Select(hit => (hit.Peak, hit.CalculatedMz))];
    }

    private bool TryRecognise(RecurringPeak[] peaks, MassWindows windows)
    {
        _matrix = MatrixLibrary.All.Select(matrix => (Matrix: matrix, Hits: Agreeing(IonsOf(matrix), peaks, windows)))
            .Where(each => each.Hits.Length >= 2 && windows.MatchPpm(each.Hits[0].Peak.Mz) <= CoarsestRecognisablePpm)
            .Where(each => Evidence(each.Hits, windows) >= 4)
            .OrderByDescending(each => each.Hits.Length)
            .Select(each => each.Matrix)
            .FirstOrDefault();
        (Name, Origin) = _matrix is null ? (Name, Origin) : (_matrix.Name, "its ions");
        return _matrix is not null;
    }

    /// <summary>A point for each ion, one for lying where they should, and one for being among the strongest peaks.</summary>
    private static int Evidence(Hit[] hits, MassWindows windows) => hits.Length
        + (Math.Abs(hits[0].ErrorPpm) <= 2 * windows.MatchPpm(hits[0].Peak.Mz) ? 1 : 0)
        + (hits.Min(hit => hit.Peak.Rank) < 5 ? 1 : 0);

    private IEnumerable<double> IonsOf(MaldiMatrix? matrix) =>
        matrix?.Ions.Where(ion => _polarity == Polarity.Unknown || ion.Polarity == _polarity).Select(ion => ion.Mz) ?? [];

    /// <summary>The largest group of ions that share one mass error, strongest first.</summary>
    private Hit[] Agreeing(IEnumerable<double> ions, RecurringPeak[] peaks, MassWindows windows)
    {
        var common = Array.FindAll(peaks, peak => peak.Presence >= MinPresence);
        var hits = ions
            .Select(mz => (Mz: mz, Peak: Array.Find(common, peak => Math.Abs(peak.Mz - mz) <= windows.Search(mz))))
            .Where(each => each.Peak is not null)
            .Select(each => new Hit(each.Peak!, each.Mz))
            .OrderBy(hit => hit.Peak.Rank)
            .ThenBy(hit => Math.Abs(hit.ErrorPpm))
            .DistinctBy(hit => hit.Peak)
            .ToArray();

        Hit[] Near(double ppm) => Array.FindAll(hits, hit => Math.Abs(hit.ErrorPpm - ppm) <= 1.5 * windows.MatchPpm(hit.Peak.Mz));

        return _offsetPpm is { } known ? Near(known) : hits.Select(hit => Near(hit.ErrorPpm)).MaxBy(group => group.Length) ?? [];
    }

    private sealed record Hit(RecurringPeak Peak, double CalculatedMz)
    {
        public double ErrorPpm => MassWindows.Ppm(Peak.Mz, CalculatedMz);
    }
}
