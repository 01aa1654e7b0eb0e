using System.CommandLine;
using MsiMonitor.Demo;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Spectra;
using MsiMonitor.Web;

namespace MsiMonitor.Commands;

internal sealed class DemoCommand : Command
{
    /// <summary>Not the service's own port, where a Prometheus might be scraping real instruments.</summary>
    private const string DefaultUrl = "http://127.0.0.1:9575";

    private readonly Option<string[]> _urls = ServeArguments.UrlsOption($"{DefaultUrl}, or a free port if that one is taken");

    public DemoCommand()
        : base("demo", "Run the service on two simulated instruments, one of which develops a fault.")
    {
        Add(_urls);
        SetAction(async (parsed, cancellation) =>
        {
            var folder = Directory.CreateTempSubdirectory("msi-monitor-demo-");
            try
            {
                await RunAsync(folder, parsed.GetValue(_urls), parsed.InvocationConfiguration.Output, cancellation);
                return ExitCode.Success;
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
    }

    private static async Task RunAsync(DirectoryInfo folder, string[]? urls, TextWriter output, CancellationToken cancellation)
    {
        string[] watched = [.. DemoInstrument.All.Where(one => !one.UsesMqtt).Select(one => folder.CreateSubdirectory(one.Name).FullName)];
        await using var host =
            await StartAsync(new ServeFlags(Watch: watched, Data: Path.Combine(folder.FullName, "data"), Urls: urls), cancellation);
        await output.WriteLineAsync($"Open {host.Address}");
        await output.WriteLineAsync(
            "Two simulated instruments are acquiring, and one develops a fault within half a minute. Ctrl-C stops them.");
        await output.FlushAsync(cancellation);

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, host.Stopping);
        Task[] parts =
        [
            host.RunAsync(stopping.Token),
            .. DemoInstrument.All.Select(one => Task.Run(() => one.AcquireAsync(host.Services, stopping.Token))),
        ];
        var report = DemoHistory.ReportAsync(host.Services, stopping.Token);
        await Task.WhenAny(parts);
        await stopping.CancelAsync();
        try
        {
            await Task.WhenAll([.. parts, report]);
        }
        catch (OperationCanceledException)
        {
            // The only way that the instruments ever stop.
        }
    }

    private static async Task<MonitorHost> StartAsync(ServeFlags flags, CancellationToken cancellation)
    {
        if (flags.Urls is [_, ..])
        {
            var settings = flags.ToSettings();
            settings.Mqtt = new MqttSettings { Embedded = true, Listen = "mqtt://127.0.0.1:0" };
            settings.Methods = [DemoHistory.Method];
            return await MonitorHost.StartAsync(
                settings, services => services.AddSingleton(new DataOrigin(IsSimulated: true)), cancellation);
        }

        try
        {
            return await StartAsync(flags with { Urls = [DefaultUrl] }, cancellation);
        }
        catch (UnusableInputException problem) when (problem.Subject == DefaultUrl)
        {
            return await StartAsync(flags with { Urls = ["http://127.0.0.1:0"] }, cancellation);
        }
    }
}
