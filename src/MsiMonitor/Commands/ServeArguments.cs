using System.CommandLine;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Commands;

/// <summary>The flags of serve, which doctor examines and init writes down.</summary>
internal sealed class ServeArguments
{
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

    private readonly Option<string[]> _urls = UrlsOption(HttpSettings.DefaultUrl);

    public Option<string> Config { get; } = new("--config") { Description = "The TOML configuration file.", HelpName = "FILE" };

    public Option<string> Data { get; } = new("--data")
    {
        Description = $"Where results are kept. Default: {new ServiceSettings().DataFolder}",
        HelpName = "DIR",
    };

    public Option[] Options => [Config, _watch, _broker, _embedded, Data, _urls];

    public static Option<string[]> UrlsOption(string byDefault) =>
        new("--urls") { Description = $"Where to listen. Default: {byDefault}", HelpName = "URL" };

    public ServeFlags Flags(ParseResult parsed) =>
        new(parsed.GetValue(Config), parsed.GetValue(_watch), parsed.GetValue(Data), parsed.GetValue(_urls))
        {
            Broker = parsed.GetValue(_broker),
            EmbeddedBroker = parsed.GetValue(_embedded),
        };

    /// <summary>For a command that takes only <see cref="Config"/> and <see cref="Data"/>.</summary>
    public string DataFolder(ParseResult parsed) => ServeFlags.Resolve(
        Data.Name,
        parsed.GetValue(Data) ?? (parsed.GetValue(Config) is { } path ? SettingsFile.Load(path) : new ServiceSettings()).DataFolder);
}
