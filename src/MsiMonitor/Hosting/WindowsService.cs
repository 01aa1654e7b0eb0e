using System.Diagnostics;
using System.Runtime.Versioning;
using System.ServiceProcess;
using System.Text;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging.EventLog;

namespace MsiMonitor.Hosting;

/// <summary>None of this has any effect unless Windows' service manager started the process.</summary>
internal static class WindowsService
{
    /// <summary>ERROR_EXCEPTION_IN_SERVICE.</summary>
    private const int Crashed = 1064;

    /// <summary>Answers the service manager, and logs to the Application log under the service's name.</summary>
    public static IServiceCollection AnswerWindows(this IServiceCollection services, string name) =>
        OperatingSystem.IsWindows() ? Register(services, name) : services;

    /// <summary>A service has no standard error, and the sentence with which it refuses to start must be read somewhere.</summary>
    public static TextWriter? ErrorsOf(string[] args) => OperatingSystem.IsWindows() && WindowsServiceHelpers.IsWindowsService()
        ? new EventLogWriter(args is ["forward", ..] ? ServiceHosting.ForwarderName : ServiceHosting.MonitorName)
        : null;

    /// <summary>The service manager restarts a service that stops only if it reports an error.</summary>
    public static void SetOutcome(IHost host, bool hasFailed)
    {
        if (OperatingSystem.IsWindows() && hasFailed && host.Services.GetService<IHostLifetime>() is ServiceBase service)
        {
            service.ExitCode = Crashed;
        }
    }

    [SupportedOSPlatform("windows")]
    private static IServiceCollection Register(IServiceCollection services, string name) =>
        services.AddWindowsService(service => service.ServiceName = name).Configure<EventLogSettings>(log => log.SourceName = name);

    [SupportedOSPlatform("windows")]
    private sealed class EventLogWriter(string source) : TextWriter
    {
        public override Encoding Encoding => Encoding.Unicode;

        public override void WriteLine(string? value) => EventLog.WriteEntry(source, value, EventLogEntryType.Error);
    }
}
