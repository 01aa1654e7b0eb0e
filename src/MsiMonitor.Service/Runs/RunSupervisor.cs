using Microsoft.Extensions.Hosting;
using MsiMonitor.Service.Intake;

namespace MsiMonitor.Service.Runs;

/// <summary>Gives each instrument a thread of its own, so that a share that hangs or a long backlog holds up no other instrument.</summary>
internal sealed class RunSupervisor(RunContext context) : IRunIntake, IHostedService
{
    private readonly Dictionary<string, (InstrumentRuns Runs, SemaphoreSlim Bell, Task Thread)> _workers = [];
    private readonly Lock _gate = new();
    private volatile bool _isStopping;

    public void Offer(RunListing listing) => Post(listing.Key.Instrument, runs => runs.Offer(listing));

    public void CaughtUp(string instrument) => Post(instrument, runs => runs.CaughtUp());

    /// <summary>
    /// A watcher says when it has caught up. For any other instrument, the spool has offered all that there is by now, and an open run
    /// that it lacks is brought to its end here.
    /// </summary>
    public Task StartAsync(CancellationToken cancellationToken)
    {
        var watched = context.Settings.Instruments.Where(instrument => instrument.Folder is not null).Select(instrument => instrument.Name);
        context.Board.OpenRuns().Select(record => record.Run.Instrument).Except(watched).ToList().ForEach(CaughtUp);
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _isStopping = true;
        }

        var stopped = Task.WhenAll(_workers.Values.Select(worker => worker.Thread));
        await stopped.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        context.Board.SaveImages();
    }

    private void Post(string instrument, Action<InstrumentRuns> message)
    {
        lock (_gate)
        {
            if (_isStopping)
            {
                return;
            }

            if (!_workers.TryGetValue(instrument, out var worker))
            {
                var (runs, bell) = (new InstrumentRuns(instrument, context), new SemaphoreSlim(0));
                var thread = Task.Factory.StartNew(() => Work(runs, bell), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                _workers[instrument] = worker = (runs, bell, thread);
            }

            message(worker.Runs);
            if (worker.Bell.CurrentCount == 0)
            {
                worker.Bell.Release();
            }
        }
    }

    private void Work(InstrumentRuns runs, SemaphoreSlim bell)
    {
        using (runs)
        {
            while (!_isStopping)
            {
                if (!runs.Step())
                {
                    bell.Wait(InstrumentRuns.Tick);
                }
            }
        }
    }
}
