using Microsoft.Extensions.Logging.Console;

namespace MsiMonitor.Hosting;

/// <summary>What the commands that run until they are stopped have in common.</summary>
internal static class ServiceHosting
{
    /// <summary>On Windows these name the service and its Event Log source, which deploy/windows/install.ps1 registers.</summary>
    public const string MonitorName = "msi-monitor", ForwarderName = "msi-monitor-forward";

    private const string Timestamp = "yyyy-MM-dd HH:mm:ss'Z' ";

    /// <summary>Logs to standard error, and answers to systemd or to Windows' service manager when started by one.</summary>
    public static IHostApplicationBuilder RunAsService(this IHostApplicationBuilder builder, string name)
    {
        builder.Logging
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddSimpleConsole(console => (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, Timestamp));
        builder.Services
            .Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(10))
            .AnswerSystemd()
            .AnswerWindows(name);
        return builder;
    }

    /// <summary>Returns once the host has stopped, and throws if a worker's failure stopped it.</summary>
    public static async Task RunToEndAsync(this IHost host, CancellationToken cancellation)
    {
        var failures = host.Services.GetServices<IHostedService>().OfType<BackgroundService>()
            .Select(worker => worker.ExecuteTask).OfType<Task>().Where(task => task.IsFaulted);
        using var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping.Register(
            () => WindowsService.SetOutcome(host, hasFailed: failures.Any()));
        await host.WaitForShutdownAsync(cancellation);
        await Task.WhenAll(failures);
    }
}
