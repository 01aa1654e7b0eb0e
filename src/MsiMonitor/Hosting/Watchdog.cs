using Microsoft.Extensions.Hosting.Systemd;
using MsiMonitor.Service;
using MsiMonitor.Service.Runs;

namespace MsiMonitor.Hosting;

/// <summary>
/// Tells systemd that the service is alive, for as long as its thread pool runs and results can get through to the store. A share that
/// hangs, a full disk or a broker that is away does not count: a restart would mend none of them, and the other instruments go on.
/// </summary>
/// <param name="limit">The silence after which systemd kills the service.</param>
/// <param name="board">Null in a forwarder.</param>
internal sealed class Watchdog(TimeSpan limit, ISystemdNotifier systemd, TimeProvider time, ILogger log, RunBoard? board = null)
    : Chore("The watchdog's pings", limit / 4, time, log)
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    public override void Step(CancellationToken cancellation = default)
    {
        // No run has this id, so nothing changes. The call waits its turn at the locks that every result and every page must pass.
        board?.Amend(runId: "", record => record);
        systemd.Notify(Alive);
    }
}
