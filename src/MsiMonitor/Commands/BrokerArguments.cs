using System.CommandLine;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Mqtt.Brokers;

namespace MsiMonitor.Commands;

/// <summary>The options of the commands that send to a broker. None takes a password, which the list of processes would show.</summary>
/// <param name="defaultInstrument">Says what the instrument is called without its option.</param>
internal sealed class BrokerArguments(string defaultInstrument)
{
    private readonly Option<string> _instrument = new("--instrument")
    {
        Description = $"The instrument's name at the monitor. Default: {defaultInstrument}",
        HelpName = "NAME",
    };

    private readonly Option<string> _username = new("--username") { Description = "The user at the broker.", HelpName = "USER" };

    private readonly Option<string> _passwordFile = new("--password-file")
    {
        Description = $"A file that holds the user's password. Default: the variable {MqttSettings.DefaultPasswordVariable}",
        HelpName = "FILE",
    };

    private readonly Option<string> _caFile = new("--ca-file")
    {
        Description = "For mqtts://, the PEM certificates to trust in place of the system's.",
        HelpName = "FILE",
    };

    private readonly Option<string> _protocol =
        new Option<string>("--protocol") { Description = "The version of MQTT.", DefaultValueFactory = _ => "5" }
            .AcceptOnlyFromAmong("5", "3.1.1");

    public IEnumerable<Option> Options => [_instrument, _username, _passwordFile, _caFile, _protocol];

    public string Instrument(ParseResult parsed, string byDefault)
    {
        var name = parsed.GetValue(_instrument) ?? byDefault;
        FaultArguments.Require(!string.IsNullOrWhiteSpace(name), _instrument, "give the instrument a name");
        return name;
    }

    public BrokerAccess Access(ParseResult parsed, Option<string> to) => new(
        BrokerAddress.Require(parsed.GetRequiredValue(to), to.Name),
        new MqttSettings
        {
            Username = parsed.GetValue(_username),
            PasswordFile = parsed.GetValue(_passwordFile),
            CaFile = parsed.GetValue(_caFile),
            Protocol = parsed.GetRequiredValue(_protocol),
        });
}
