using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Mqtt.Spooling;

/// <summary>Offers the spooled runs when the service starts, and deletes their tiles when their time is up.</summary>
internal sealed class SpoolKeeper(
    Spool spool, DataFolder data, RunStore store, ReportQueue reports, MqttSettings settings, IRunIntake intake, TimeProvider time,
    ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromHours(1);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            foreach (var run in spool.Keys().Select(spool.Open))
            {
                var age = time.GetUtcNow() - run.ChangedAt;
                intake.Offer(run.List() with { Age = age > TimeSpan.Zero ? age : TimeSpan.Zero });
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw DataFolder.Unwritable(data.Spool, problem);
        }

        return base.StartAsync(cancellationToken);
    }

    public void Sweep()
    {
        var completed = store.Runs(new RunFilter(State: RunState.Complete)).ToDictionary(run => run.Id);
        var reported = spool.Keys().Where(key => completed.TryGetValue(key.ToId(), out var run) && reports.IsFinishedWith(run));
        foreach (var run in reported.Select(spool.Open))
        {
            lock (run.Gate)
            {
                if ((time.GetUtcNow() - run.ChangedAt).TotalDays >= settings.SpoolDays && run.DeleteTiles())
                {
                    log.SpoolExpired(run.Key.Instrument, run.Key.Name, settings.SpoolDays);
                }
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(SweepInterval, time);
        do
        {
            try
            {
                Sweep();
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                log.SweepFailed(problem.Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
