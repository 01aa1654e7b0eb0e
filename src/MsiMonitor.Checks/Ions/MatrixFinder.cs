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

    /// <summary>The search is costly. After so many samples without a find, only one in so many is searched.</summary>
    private const int EagerSamples = 8;

    private readonly double[] _ownIons;
    private Polarity _polarity;
    private MaldiMatrix? _matrix;
    private double? _offsetPpm;
    private int _vainSamples;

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

    /// <summary>The polarity that the matrix's ions show, if the file states the other.</summary>
    public Polarity? ContradictingPolarity { get; private set; }

    public IReadOnlyList<(RecurringPeak Peak, double CalculatedMz)> Find(RecurringPeak[] peaks, MassWindows windows)
    {
        if (_offsetPpm is null && ++_vainSamples > EagerSamples && _vainSamples % EagerSamples != 0)
        {
            return [];
        }

        if (_offsetPpm is null && ContradictingPolarity is null && _polarity != Polarity.Unknown)
        {
            QuestionPolarity(peaks, windows);
        }

        if (_matrix is null && _ownIons.Length == 0 && !TryRecognise(peaks, windows))
        {
            return [];
        }

        var hits = Agreeing(IonsOf(_matrix, _polarity).Concat(_ownIons), peaks, windows);
        if (hits.Length == 0 || (_offsetPpm is null && Evidence(hits, windows) < 2))
        {
            return [];
        }

        _offsetPpm ??= hits.Select(hit => hit.ErrorPpm).Median();
        return [.. hits.Select(hit => (hit.Peak, hit.CalculatedMz))];
    }

    /// <summary>It takes as much evidence as to recognise a matrix, and none for the polarity that is stated.</summary>
    private void QuestionPolarity(RecurringPeak[] peaks, MassWindows windows)
    {
        var other = _polarity == Polarity.Positive ? Polarity.Negative : Polarity.Positive;
        var candidates = _matrix is null ? MatrixLibrary.All : [_matrix];
        Hit[] Best(Polarity polarity) =>
            candidates.Select(matrix => Agreeing(IonsOf(matrix, polarity), peaks, windows)).MaxBy(hits => hits.Length)!;

        if (Best(other) is var against && IsConvincing(against, windows) && Best(_polarity).Length < 2)
        {
            ContradictingPolarity = _polarity = other;
        }
    }

    private static bool IsConvincing(Hit[] hits, MassWindows windows) =>
        hits.Length >= 2 && windows.MatchPpm(hits[0].Peak.Mz) <= CoarsestRecognisablePpm && Evidence(hits, windows) >= 4;

    private bool TryRecognise(RecurringPeak[] peaks, MassWindows windows)
    {
        _matrix = MatrixLibrary.All.Select(matrix => (Matrix: matrix, Hits: Agreeing(IonsOf(matrix, _polarity), peaks, windows)))
            .Where(each => IsConvincing(each.Hits, windows))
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

    private static IEnumerable<double> IonsOf(MaldiMatrix? matrix, Polarity polarity) =>
        matrix?.Ions.Where(ion => polarity == Polarity.Unknown || ion.Polarity == polarity).Select(ion => ion.Mz) ?? [];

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
