using MsiMonitor.Analysis.Images;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Runs;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Exploring;

/// <summary>An answer from as much of a run as has been read so far.</summary>
/// <param name="Progress">Below 1, asking again reads on.</param>
/// <param name="Problem">What is left out of the answer and why, or null.</param>
/// <param name="Value">Null if the files are gone, or if the thing has not been found.</param>
internal sealed record Explored<T>(double Progress, string? Problem, T? Value)
    where T : class
{
    /// <summary>Which kinds of spectrum are left out, if the run has several.</summary>
    public string? Note { get; init; }
}

/// <param name="Ppm">The window's half-width, null for a whole spectrum.</param>
internal sealed record IonPicture(TicImage Image, double? Ppm);

/// <summary>
/// Answers questions that need a run's spectra again. Each call reads for one slice of time and answers with what it has, so nothing is
/// read once nobody asks. Calls take turns, on threads of their own that share no lock with the checks.
/// </summary>
internal sealed class Explorer : IDisposable
{
    private const int MaxScans = 12;
    private const string Gone = "This run's files are gone or out of reach, so its spectra cannot be shown. Its results are kept.";

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(400);

    /// <summary>A paused scan holds a file open, so it is not kept for long.</summary>
    private static readonly TimeSpan Retention = TimeSpan.FromMinutes(2);

    private readonly Dictionary<object, (Scan Scan, long UsedAt)> _scans = [];
    private readonly SemaphoreSlim _turn = new(1);
    private readonly RunLocator _locator;
    private readonly RunBoard _board;
    private readonly TimeProvider _time;
    private readonly ITimer _sweeper;

    public Explorer(RunLocator locator, RunBoard board, TimeProvider time)
    {
        (_locator, _board, _time) = (locator, board, time);
        _sweeper = time.CreateTimer(_ => Sweep(Retention), null, Retention, Retention);
    }

    public Task<Explored<Trace>> MeanSpectrumAsync(RunRecord record, CancellationToken cancellation) =>
        ExploreAsync(record, (tiles, shouldPause) =>
        {
            var survey = Survey(record, tiles);
            survey.Advance(tiles, shouldPause);
            return (survey, survey.Mean());
        }, cancellation);

    public Task<Explored<Trace>> SpectrumAsync(RunRecord record, Pixel pixel, double from, double to, CancellationToken cancellation) =>
        ExploreAsync(record, (tiles, shouldPause) =>
        {
            var survey = Survey(record, tiles);
            Tile[] likely = [.. tiles.Where(tile => survey.MayHold(tile.Number, pixel))];
            var scan = Resume(record, (record.Run.Id, pixel), likely, () => new PixelScan(pixel));
            scan.Advance(likely, shouldPause);
            return (scan, scan.Between(from, to));
        }, cancellation);

    /// <param name="mz">Null for the whole spectrum.</param>
    /// <param name="ppm">Null to follow the run's resolution.</param>
    public Task<Explored<IonPicture>> ImageAsync(
        RunRecord record, double? mz, double? ppm, double threshold, CancellationToken cancellation) =>
        ExploreAsync<IonPicture>(record, (tiles, shouldPause) =>
        {
            if (mz is { } centre && ppm is null)
            {
                var survey = Survey(record, tiles);
                survey.Advance(tiles, () => survey.KnowsTolerance || shouldPause());
                if (!survey.KnowsTolerance && survey.Progress < 1)
                {
                    return (survey, null);
                }

                ppm = survey.Tolerance.At(centre) / centre * 1e6;
            }

            var window = mz is null ? null : new IonWindow(mz.Value, Tolerance.Ppm(ppm!.Value), columns: null);
            var scan = Resume(record, (record.Run.Id, mz, ppm, threshold), tiles, () => new ImageScan(window, threshold));
            scan.Advance(tiles, shouldPause);
            return (scan, _board.TicOf(record.Run.Id) is { } tic ? new IonPicture(scan.DrawLike(tic), mz is null ? null : ppm) : null);
        }, cancellation);

    public void Dispose()
    {
        _sweeper.Dispose();
        Sweep(TimeSpan.Zero);
    }

    private static KindCensus KindsOf(RunRecord record) => new(record.ScanKinds ?? []);

    private async Task<Explored<T>> ExploreAsync<T>(
        RunRecord record, Func<Tile[], Func<bool>, (Scan Scan, T? Value)> read, CancellationToken cancellation)
        where T : class
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            var answer = await Task.Factory.StartNew(Explore, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            if (answer.Progress < 1 && _board.OpenRuns().Any(open => open.Run.State == RunState.Acquiring))
            {
                // While an instrument is at work, a long read rests as long as it ran.
                await Task.Delay(Slice, _time, cancellation);
            }

            return answer;
        }
        finally
        {
            _turn.Release();
        }

        Explored<T> Explore()
        {
            if (_locator.Find(record.Run) is not { } data)
            {
                return new(1, Gone, null);
            }

            // Only what the checks have read from: any other tile may be half-written.
            var known = record.Tiles.Where(tile => tile.Spectra > 0).Select(tile => tile.Number).ToHashSet();
            Tile[] tiles = [.. data.Tiles.Where(tile => known.Contains(tile.Number))];
            var start = _time.GetTimestamp();
            var (scan, value) = read(tiles, () => cancellation.IsCancellationRequested || _time.GetElapsedTime(start) >= Slice);
            var missing = known.Count - tiles.Length;
            var problem = missing > 0 ? $"The files of {missing} of this run's {known.Count} tiles are gone." : scan.Problem;
            return new(scan.Progress, problem, value) { Note = KindsOf(record).LeftOut(kind => kind == scan.Kind) };
        }
    }

    private SurveyScan Survey(RunRecord record, Tile[] tiles) => Resume(record, record.Run.Id, tiles, () => new SurveyScan());

    private T Resume<T>(RunRecord record, object key, Tile[] tiles, Func<T> begin)
        where T : Scan
    {
        // The main kind can change as a run grows.
        var kind = KindsOf(record).Main;
        if (_scans.TryGetValue(key, out var kept) && (kept.Scan.Kind != kind || !kept.Scan.Fits(tiles)))
        {
            Forget(key);
        }

        var scan = _scans.TryGetValue(key, out kept) ? (T)kept.Scan : begin();
        (scan.Kind, scan.FirstPolarity) = (kind, record.ScanKinds is [var first, ..] ? first.Polarity : Polarity.Unknown);
        _scans[key] = (scan, _time.GetTimestamp());
        if (_scans.Count > MaxScans)
        {
            Forget(_scans.Where(other => other.Value.Scan != scan).MinBy(other => other.Value.UsedAt).Key);
        }

        return scan;
    }

    private void Sweep(TimeSpan unusedFor)
    {
        if (_turn.Wait(0))
        {
            _scans.Where(kept => _time.GetElapsedTime(kept.Value.UsedAt) >= unusedFor).Select(kept => kept.Key).ToList().ForEach(Forget);
            _turn.Release();
        }
    }

    private void Forget(object key)
    {
        _scans[key].Scan.Dispose();
        _scans.Remove(key);
    }
}
