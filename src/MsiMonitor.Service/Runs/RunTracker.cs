using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Runs;

internal enum StepOutcome
{
    /// <summary>There is more to read now.</summary>
    Busy,

    /// <summary>Only time or a new listing can bring more work.</summary>
    Idle,

    /// <summary>Everything is stored, and the tracker can be dropped.</summary>
    Finished,
}

/// <summary>One run's lifecycle, from its first tile to complete, advanced in short steps. Not thread-safe.</summary>
internal sealed class RunTracker(RunListing listing, RunContext context, OpenRunLimit limit) : IDisposable
{
    private const int ReadAttempts = 3;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    // Assessing and drawing cost up to tens of milliseconds, so their rate is bounded, more tightly while there is reading to do.
    private static readonly TimeSpan PublishInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan BusyPublishInterval = TimeSpan.FromMilliseconds(500);

    private readonly RunKey _key = listing.Key;
    private readonly TimeProvider _time = context.Time;
    private readonly RunClock _clock = new(context.Time, listing.Age);
    private RunListing? _offered = listing;
    private bool _isEnded;
    private TileLedger? _ledger;
    private RunRecord? _record;
    private (RunPass Pass, RunRecorder Recorder)? _open;
    private bool _hasPlace;
    private RunState _state;
    private bool _isUnpublished;
    private long? _publishedAt;
    private long? _pausedAt;
    private bool _isHeldUp;
    private (long Tile, int Count) _failures;

    /// <summary>
    /// Lower goes first: acquisitions under way, then other new runs, then the backlog; within each, the least left to read.
    /// </summary>
    public (int Class, long Bytes) Priority => (
        _clock.SinceChange.TotalSeconds >= context.Settings.Intake.IdleSeconds ? 2 : _key.IsTiled ? 0 : 1,
        _ledger?.BytesAfter(_open?.Pass.Finished) ?? _offered!.Tiles.Sum(tile => tile.Bytes));

    /// <summary>A run that came whole, was declared ended or has long been idle cannot be paused, even while it is being read.</summary>
    private bool IsAcquisitionOver => _state == RunState.Complete || !_key.IsTiled || _isEnded
        || _clock.SinceChange.TotalSeconds >= context.Settings.Intake.IdleSeconds;

    public void Offer(RunListing newer) => _offered = newer;

    /// <summary>Does a bounded amount of work. A failure, such as a full disk, leaves the run to try again after a pause.</summary>
    public StepOutcome Step()
    {
        if (_pausedAt is { } pausedAt && _time.GetElapsedTime(pausedAt) < RetryPause)
        {
            return StepOutcome.Idle;
        }

        try
        {
            var outcome = Work();
            _isHeldUp = false;
            return outcome;
        }
        catch (Exception problem)
        {
            if (!_isHeldUp)
            {
                context.Log.RunHeldUp(_key.Instrument, _key.Name, problem.Message);
            }

            (_isHeldUp, _pausedAt) = (true, _time.GetTimestamp());
            return StepOutcome.Idle;
        }
    }

    public void Dispose() => ClosePass();

    private StepOutcome Work()
    {
        var ledger = TakeListing();
        var admitted = ledger.Admit(mayExtend: _open?.Pass.IsAtEnd ?? true);
        var readsOn = ledger.HasOnlyGrown && _state != RunState.Complete && _open?.Pass.TryReadOn() == true;
        if ((admitted <= _open?.Pass.Map.Cursor && !readsOn) || (admitted is not null && _state == RunState.Complete))
        {
            ClosePass();
            _state = RunState.Acquiring;
        }

        if (ledger.Tiles.Count == 0 || (_state == RunState.Complete && !_isUnpublished))
        {
            ClosePass();
            return ledger.IsWaiting ? StepOutcome.Idle : StepOutcome.Finished;
        }

        if (!(_hasPlace = _hasPlace || limit.TryEnter()))
        {
            return StepOutcome.Idle;
        }

        var (pass, recorder) = _open ??= OpenPass(ledger);
        var isBusy = !pass.IsAtEnd;
        if (isBusy && !TryRead(pass, ledger))
        {
            ClosePass();
            return StepOutcome.Idle;
        }

        if (!isBusy && _state != RunState.Complete)
        {
            WatchClock(pass, ledger);
        }

        // A run that is about to end is published once, as complete.
        var isDue = _state == RunState.Complete || (!(isBusy && pass.IsAtEnd && !ledger.IsWaiting) && IsPublishDue(isBusy));
        if (_isUnpublished && isDue && !pass.IsBehind && ledger.Tiles.Count > 0)
        {
            var record = recorder.Record(_state, IsAcquisitionOver, _clock.ChangedAt);
            context.Board.Publish(_record, record, recorder.SnapshotTic());
            (_record, _isUnpublished, _publishedAt) = (record, false, _time.GetTimestamp());
        }

        return isBusy || (_state == RunState.Complete && !_isUnpublished) ? StepOutcome.Busy : StepOutcome.Idle;
    }

    private bool IsPublishDue(bool isBusy) => isBusy
        ? _time.GetElapsedTime(_publishedAt ??= _time.GetTimestamp()) >= BusyPublishInterval
        : _record is null || _publishedAt is not { } publishedAt || _time.GetElapsedTime(publishedAt) >= PublishInterval;

    private TileLedger TakeListing()
    {
        if (_ledger is null)
        {
            _record = context.Store.Load(_key.ToId());
            _ledger = new TileLedger(_record?.Tiles ?? [], context.Settings.Intake, _time);
            _state = _record?.Run.State == RunState.Complete ? RunState.Complete : RunState.Acquiring;
            if (_record is not null)
            {
                _clock.Restore(_record.Run.LastTileAt);
            }
        }

        if (_offered is { } offered)
        {
            _ledger.Update(offered.TilesAndTail);
            if (_ledger.IsWaiting)
            {
                _clock.Changed(offered.Age);
            }

            if (offered.IsEnded && !_isEnded)
            {
                _clock.Ended(offered.Age);
            }

            if (_state != RunState.Complete && _open?.Pass is { } pass && pass.Map.Holes.Any(_ledger.CanReadAgain))
            {
                // Tiles that were out of reach are back.
                ClosePass();
            }

            (_offered, _isEnded) = (null, offered.IsEnded);
        }

        return _ledger;
    }

    /// <summary>False if the pass is spoiled, because the tile changed under it or is worth another attempt.</summary>
    private bool TryRead(RunPass pass, TileLedger ledger)
    {
        var tile = pass.Current;
        try
        {
            pass.Advance();
        }
        catch (Exception problem)
        {
            if (ledger.SourceOf(tile) is null)
            {
                return false;
            }

            _failures = (tile.Number, _failures.Tile == tile.Number ? _failures.Count + 1 : 1);
            if (MayPass(problem) && _failures.Count < ReadAttempts)
            {
                _pausedAt = _time.GetTimestamp();
                return false;
            }

            // Even a fault of our own costs only this tile.
            pass.GiveUpOnTile(
                $"{tile.Name}: {(problem as UnusableInputException)?.Cause ?? $"it could not be checked ({problem.Message})"}.");
        }

        _clock.Heard();
        _isUnpublished = true;
        _state = RunState.Acquiring;
        return true;
    }

    /// <summary>A share that hiccups fails like this; a damaged file fails in its content.</summary>
    private static bool MayPass(Exception problem) =>
        (problem.InnerException ?? problem) is (IOException and not EndOfStreamException) or UnauthorizedAccessException;

    private void WatchClock(RunPass pass, TileLedger ledger)
    {
        var settings = context.Settings.Intake;
        var isOver = !_key.IsTiled
            || (_isEnded && _clock.SinceEnd.TotalSeconds >= settings.SettleSeconds)
            || _clock.SinceChange.TotalSeconds >= settings.IdleSeconds;
        if (isOver && !ledger.IsWaiting)
        {
            (_state, _isUnpublished) = (RunState.Complete, true);
            pass.Engine.Complete();
        }
        else if (_key.IsTiled && !_isEnded && _state != RunState.Stalled && pass.Engine.ObserveSilence(_clock.Silence))
        {
            (_state, _isUnpublished) = (RunState.Stalled, true);
        }
    }

    private (RunPass, RunRecorder) OpenPass(TileLedger ledger)
    {
        var pass = new RunPass(_key.Name, ledger, header => context.ChecksFor(_key, header), _time);
        return (pass, new RunRecorder(_key, _record, ledger, pass, context));
    }

    private void ClosePass()
    {
        _open?.Pass.Dispose();
        _open = null;
        if (_hasPlace)
        {
            limit.Leave();
            _hasPlace = false;
        }
    }
}
