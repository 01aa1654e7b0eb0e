using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Runs;

namespace MsiMonitor.Service.Forwarding;

/// <summary>Stands where the monitor's runs would behind a folder watcher, and sends what it is offered, the most urgent first.</summary>
/// <param name="root">The watched folder.</param>
/// <param name="maxAge">Runs that had not changed for longer when they were found are left out.</param>
internal sealed class Forwarder(string root, TimeSpan maxAge, Uplink uplink, IntakeSettings settings, TimeProvider time, ILogger log)
    : BackgroundService, IRunIntake
{
    /// <summary>Each may have a query under way, and an archive has thousands of runs.</summary>
    private const int RunsAtOnce = 32;

    private readonly ConcurrentDictionary<RunKey, RunListing> _mailbox = [];
    private readonly Dictionary<RunKey, RunSender> _senders = [];

    public void Offer(RunListing listing)
    {
        if (listing.Age <= maxAge && listing.TilesAndTail.Count > 0)
        {
            _mailbox[listing.Key] = listing;
            uplink.Bell.Ring();
        }
    }

    /// <summary>A run whose files are gone is the monitor's to end.</summary>
    public void CaughtUp(string instrument)
    {
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var connected = uplink.Link.RunAsync(stoppingToken);
        try
        {
            while (true)
            {
                stoppingToken.ThrowIfCancellationRequested();
                TakeListings();
                if (!await StepAsync(stoppingToken))
                {
                    await uplink.Bell.WaitAsync(Uplink.Tick, stoppingToken);
                }
            }
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            await connected;
        }
        finally
        {
            _senders.Values.ToList().ForEach(sender => sender.Dispose());
        }
    }

    private void TakeListings()
    {
        foreach (var (key, _) in _mailbox)
        {
            _mailbox.TryRemove(key, out var listing);
            if (_senders.TryGetValue(key, out var sender))
            {
                sender.Offer(listing!);
            }
            else
            {
                _senders[key] = new RunSender(listing!, root, uplink, settings, time, log);
            }
        }
    }

    /// <summary>False if no run has anything to do.</summary>
    private async Task<bool> StepAsync(CancellationToken stopping)
    {
        foreach (var sender in _senders.Values.OrderBy(sender => sender.Priority).Take(RunsAtOnce).ToArray())
        {
            var outcome = await sender.StepAsync(stopping);
            if (outcome == StepOutcome.Finished)
            {
                _senders.Remove(sender.Key);
                sender.Dispose();
            }

            if (outcome != StepOutcome.Idle)
            {
                return true;
            }
        }

        return false;
    }
}
