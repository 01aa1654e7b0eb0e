using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Service.Intake;

/// <summary>
/// The feed of one watched folder. File events only say where to look first; rescans find the rest, since network shares lose events.
/// Both loops have threads of their own, because a share that has gone away can block a call for minutes.
/// </summary>
internal sealed class FolderWatcher(
    FolderLayout layout, IntakeSettings settings, IRunIntake intake, IHostApplicationLifetime lifetime, TimeProvider time, ILogger log)
    : BackgroundService, IFeed
{
    private const string Starting = "The service is starting.";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    /// <summary>A file being written sends events by the thousand; those within this time are looked at together.</summary>
    private static readonly TimeSpan Coalescing = TimeSpan.FromMilliseconds(20);

    private readonly FolderScanner _scanner = new(layout, intake, time, log);
    private readonly ManualResetEventSlim _pollNow = new();
    private readonly ManualResetEventSlim _rescanNow = new();
    private FileSystemWatcher? _events;
    private volatile bool _hasHeardEvent;
    private bool _hasWarnedOfNoEvents;

    public string Instrument => layout.Instrument;

    public string Source => layout.Root;

    public string? Problem { get; private set; } = Starting;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAny(Repeat(Rescan, _rescanNow, stoppingToken), Repeat(Poll, _pollNow, stoppingToken)).Unwrap();

    /// <summary>Runs <paramref name="work"/> again after the pause it returns, or sooner on <paramref name="wake"/>.</summary>
    private Task Repeat(
        Func<CancellationToken, TimeSpan> work, ManualResetEventSlim wake, CancellationToken stopping) => Task.Factory.StartNew(
        () =>
        {
            // A service that fails to get its port should have touched nothing and said nothing.
            WaitHandle.WaitAny([lifetime.ApplicationStarted.WaitHandle, stopping.WaitHandle]);
            while (!stopping.IsCancellationRequested)
            {
                var startedAt = time.GetTimestamp();
                wake.Reset();
                var pause = work(stopping);

                // A large archive on a slow share must not be listed without rest: the instrument writes to the same disk.
                var took = time.GetElapsedTime(startedAt);
                wake.Wait(pause > 4 * took ? pause : 4 * took, stopping);
                stopping.WaitHandle.WaitOne(Coalescing);
            }
        },
        stopping,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    public override void Dispose()
    {
        _events?.Dispose();
        base.Dispose();
    }

    private TimeSpan Poll(CancellationToken stopping)
    {
        _scanner.Poll();
        return PollInterval;
    }

    private TimeSpan Rescan(CancellationToken stopping)
    {
        try
        {
            if (Problem is not null)
            {
                // Throws while the folder is out of reach.
                _ = Directory.EnumerateFileSystemEntries(Source).Any();
                Subscribe();
                log.Watching(Instrument, Source);
                (Problem, _hasHeardEvent) = (null, true);
            }

            if (_scanner.Rescan(stopping) && !_hasHeardEvent)
            {
                // The subscription dies without a word when the folder is replaced or its share reconnects.
                Subscribe();
            }

            _hasHeardEvent = false;
            return TimeSpan.FromSeconds(settings.RescanSeconds);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            var sentence = problem is DirectoryNotFoundException
                ? $"The folder {Source} is not there."
                : $"The folder {Source} cannot be read ({problem.Message.TrimEnd('.')}).";
            if (Problem is null or Starting)
            {
                log.FolderLost(Instrument, sentence);
            }

            Problem = sentence;
            _scanner.Forget();
            return RetryInterval;
        }
    }

    private void Subscribe()
    {
        _events?.Dispose();
        try
        {
            _events = new FileSystemWatcher(Source)
            {
                IncludeSubdirectories = true,
                NotifyFilter = NotifyFilters.FileName | NotifyFilters.DirectoryName | NotifyFilters.LastWrite | NotifyFilters.Size,
            };
            _events.Created += OnEvent;
            _events.Changed += OnEvent;
            _events.Renamed += OnEvent;
            _events.Error += (_, _) => _rescanNow.Set();
            _events.EnableRaisingEvents = true;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (!_hasWarnedOfNoEvents)
            {
                log.NoFileEvents(Instrument, Source, problem.Message);
            }

            _hasWarnedOfNoEvents = true;
        }
    }

    private void OnEvent(object sender, FileSystemEventArgs change)
    {
        _hasHeardEvent = true;
        if (_scanner.Notice(change.FullPath))
        {
            _pollNow.Set();
        }
        else if (change.ChangeType != WatcherChangeTypes.Changed && Directory.Exists(change.FullPath))
        {
            // A folder that is moved in brings its files without events of their own.
            _rescanNow.Set();
        }
    }
}
