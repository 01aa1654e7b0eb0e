using System.Globalization;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging.Console;

namespace MsiMonitor.Hosting;

internal static class Systemd
{
    /// <summary>
    /// Under a unit of Type=notify: readiness, the journal's log format, and the watchdog. The library's AddSystemd would look for systemd
    /// in the parent's entry under /proc, which ProtectProc hides, so this goes by the variables that sd_notify(3) documents.
    /// </summary>
    public static IServiceCollection AnswerSystemd(this IServiceCollection services)
    {
        if (!OperatingSystem.IsLinux() || Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not { Length: > 0 })
        {
            return services;
        }

        services
            .Configure<ConsoleLoggerOptions>(console => console.FormatterName = ConsoleFormatterNames.Systemd)
            .AddSingleton<ISystemdNotifier, SystemdNotifier>()
            .AddSingleton<IHostLifetime, SystemdLifetime>();
        return Number("WATCHDOG_USEC") is > 0 and long limit && (Number("WATCHDOG_PID") ?? Environment.ProcessId) == Environment.ProcessId
            ? services.AddHostedService(provider => ActivatorUtilities.CreateInstance<Watchdog>(provider, TimeSpan.FromMicroseconds(limit)))
            : services;
    }

    private static long? Number(string variable) =>
        long.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out var number) ? number : null;
}
