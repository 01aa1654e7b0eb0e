using System.CommandLine;
using MsiMonitor.Hosting;
using MsiMonitor.Service;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Forwarding;
using MsiMonitor.Service.Intake;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The agent for the instrument's PC: it watches a folder as the service does, and leaves the checking to a monitor.</summary>
internal sealed class ForwardCommand : Command
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The instrument's acquisition folder." };

    private readonly Option<string> _to = new("--to")
    {
        Description = "The broker: mqtt://HOST:PORT, or mqtts:// for TLS.",
        HelpName = "URL",
        Required = true,
    };

    private readonly Option<double?> _maxAge = new("--max-age")
    {
        Description = "Leave out runs that have not changed for so many days. Default: send all.",
        HelpName = "DAYS",
    };

    private readonly Option<string> _config = new("--config")
    {
        Description = "A TOML configuration file, whose [intake] section applies.",
        HelpName = "FILE",
    };

    private readonly BrokerArguments _broker = new("the folder's name");

    public ForwardCommand()
        : base("forward", "Watch an acquisition folder, and send its runs to a monitor over MQTT.")
    {
        Add(_folder);
        Option[] options = [_to, .. _broker.Options, _maxAge, _config];
        Array.ForEach(options, Add);
        SetAction(async (parsed, cancellation) =>
        {
            using var host = Build(parsed);
            await host.StartAsync(cancellation);
            await host.RunToEndAsync(cancellation);
            return ExitCode.Success;
        });
    }

    private IHost Build(ParseResult parsed)
    {
        var folder = ServeFlags.Resolve(_folder.Name, parsed.GetRequiredValue(_folder));
        ServeFlags.RefuseFile(folder);
        if (Folders.Contains(folder, Path.GetTempPath()))
        {
            throw new UnusableInputException(folder, "the temporary folder lies in it, and nothing may be written there; name a subfolder");
        }

        var days = parsed.GetValue(_maxAge);
        FaultArguments.Require(days is null or (>= 0 and <= 36_500), _maxAge, "give a number of days from 0 to 36500");
        var maxAge = days is null ? TimeSpan.MaxValue : TimeSpan.FromDays(days.Value);
        var (access, instrument) = (_broker.Access(parsed, _to), _broker.Instrument(parsed, Path.GetFileName(folder)));
        var settings = parsed.GetValue(_config) is { } config ? SettingsFile.Load(config) : new ServiceSettings();

        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.RunAsService(ServiceHosting.ForwarderName).Services
            .AddBasics(settings)
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<Uplink>(provider, access, instrument))
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<Forwarder>(provider, folder, maxAge))
            .AddSingleton<IRunIntake>(provider => provider.GetRequiredService<Forwarder>())
            .AddHostedService(provider => provider.GetRequiredService<Forwarder>())
            .AddWatcher((settings.FindInstrument(instrument) ?? new()) with { Name = instrument, Folder = folder }, settings);
        return builder.Build();
    }
}
