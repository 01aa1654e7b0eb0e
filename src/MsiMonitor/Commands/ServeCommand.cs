using System.CommandLine;
using MsiMonitor.Web;

namespace MsiMonitor.Commands;

internal sealed class ServeCommand : Command
{
    private readonly ServeArguments _serve = new();

    public ServeCommand()
        : base("serve", "Watch acquisition folders and MQTT, and serve the page, the API and the metrics.")
    {
        Array.ForEach(_serve.Options, Add);
        SetAction(async (parsed, cancellation) =>
        {
            await using var host = await MonitorHost.StartAsync(_serve.Flags(parsed).ToSettings(), cancellation: cancellation);
            await host.RunAsync(cancellation);
            return ExitCode.Success;
        });
    }
}
