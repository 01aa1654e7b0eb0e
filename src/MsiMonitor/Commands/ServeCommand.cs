using System.CommandLine;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Web;

namespace MsiMonitor.Commands;

internal sealed class ServeCommand : Command
{
    private readonly Option<string> _config = new("--config") { Description = "The TOML configuration file.", HelpName = "FILE" };

    private readonly Option<string[]> _watch = new("--watch")
    {
        Description = "An instrument's acquisition folder. Repeat it for several. Replaces the file's instruments.",
        HelpName = "DIR",
    };

    private readonly Option<string> _broker = new("--broker")
    {
        Description = "Take tiles from this MQTT broker: mqtt://HOST:PORT, or mqtts:// for TLS.",
        HelpName = "URL",
    };

    private readonly Option<bool> _embedded = new("--embedded-broker")
    {
        Description = $"Run an MQTT broker inside the service, by default on {new MqttSettings().Listen}",
    };

    private readonly Option<string> _data = new("--data")
    {
        Description = $"Where results are kept. Default: {new ServiceSettings().DataFolder}",
        HelpName = "DIR",
    };

    private readonly Option<string[]> _urls = UrlsOption(HttpSettings.DefaultUrl);

    public ServeCommand()
        : base("serve", "Watch acquisition folders and MQTT, and serve the page, the API and the metrics.")
    {
        Array.ForEach<Option>([_config, _watch, _broker, _embedded, _data, _urls], Add);
        SetAction(async (parsed, cancellation) =>
        {
            var flags = new ServeFlags(parsed.GetValue(_config), parsed.GetValue(_watch), parsed.GetValue(_data), parsed.GetValue(_urls))
            {
                Broker = parsed.GetValue(_broker),
                EmbeddedBroker = parsed.GetValue(_embedded),
            };
            await using var host = await MonitorHost.StartAsync(flags.ToSettings(), cancellation: cancellation);
            await host.RunAsync(cancellation);
            return ExitCode.Success;
        });
    }

    public static Option<string[]> UrlsOption(string byDefault) =>
        new("--urls") { Description = $"Where to listen. Default: {byDefault}", HelpName = "URL" };
}
