using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Hosting;
using MsiMonitor.Service.Runs;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Installing;

public class SystemdTests
{
    [SkippableFact]
    public async Task The_service_says_when_it_is_ready_pings_the_watchdog_and_logs_with_priorities()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "systemd is Linux's.");
        using var lab = new Lab();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(lab.Folder["notify"]));
        using var monitor = Child.Monitor("serve", "--watch", lab.Watched, "--data", lab.Folder["data"], "--urls", lab.Url);
        (monitor.Variables["NOTIFY_SOCKET"], monitor.Variables["WATCHDOG_USEC"]) = (lab.Folder["notify"], "400000");
        monitor.Start();

        await HearAsync("READY=1");
        Assert.Equal("alive\n", await lab.TextAsync("/healthz"));
        await HearAsync("WATCHDOG=1");
        await HearAsync("WATCHDOG=1");
        await RunningService.Eventually(() => Task.FromResult(monitor.Log.Any(line => line.StartsWith("<6>") && line.Contains(lab.Url))));

        async Task HearAsync(string state)
        {
            var datagram = new byte[256];
            while (Encoding.ASCII.GetString(datagram, 0, await systemd.ReceiveAsync(datagram, patience.Token)) != state)
            {
            }
        }
    }

    [Fact]
    public async Task The_watchdog_is_not_pinged_while_results_are_stuck()
    {
        await using var service = await RunningService.StartAsync();
        Acquisition.WriteTile(service.Watched, 1);
        var id = (await service.RunWithAsync(Acquisition.Width)).GetProperty("id").GetString()!;
        var (board, systemd) = (service.Services.GetRequiredService<RunBoard>(), new Listener());
        using var watchdog = new Watchdog(TimeSpan.FromMinutes(1), systemd, TimeProvider.System, NullLogger.Instance, board);
        var (step, heardMeanwhile) = (new Thread(() => watchdog.Step()), -1);

        board.Amend(id, record =>
        {
            step.Start();
            SpinWait.SpinUntil(() => (step.ThreadState & (ThreadState.WaitSleepJoin | ThreadState.Stopped)) != 0, TimeSpan.FromMinutes(1));
            heardMeanwhile = systemd.Heard.Count;
            return record;
        });
        step.Join();

        Assert.Equal(0, heardMeanwhile);
        Assert.Equal(["WATCHDOG=1"], systemd.Heard);
    }

    private sealed class Listener : ISystemdNotifier
    {
        public ConcurrentQueue<string> Heard { get; } = [];

        public bool IsEnabled => true;

        public void Notify(ServiceState state) => Heard.Enqueue(state.ToString());
    }
}
