using System.CommandLine;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Alerts;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Events;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>Sends straight to the receivers and opens no data folder, so it works beside a running service.</summary>
internal sealed class TestAlertCommand : Command
{
    private readonly Option<string> _config =
        new("--config") { Description = "The configuration file that lists the receivers.", HelpName = "FILE", Required = true };

    private readonly Option<string> _receiver = new("--receiver") { Description = "Send only to this one.", HelpName = "NAME" };

    private readonly Option<string> _instrument = new("--instrument")
    {
        Description = "Send only to those that take this instrument's alerts.",
        HelpName = "NAME",
    };

    private readonly Option<Severity> _severity = new("--severity")
    {
        Description = "Send only to those that take this severity.",
        HelpName = "warning|critical",
        DefaultValueFactory = _ => Severity.Critical,
    };

    private readonly Option<bool> _json = Terminal.JsonOption();

    public TestAlertCommand()
        : base("test-alert", "Send a test alert to the configured receivers, and say how each answered.")
    {
        Array.ForEach<Option>([_config, _receiver, _instrument, _severity, _json], Add);
        SetAction(RunAsync);
    }

    private enum Result
    {
        Delivered,
        Failed,
        NotRouted,
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (path, name, instrument) = (parsed.GetRequiredValue(_config), parsed.GetValue(_receiver), parsed.GetValue(_instrument));
        var settings = SettingsFile.Load(path);
        var chosen = Array.FindAll(settings.Receivers, one => name is null || one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (chosen is [])
        {
            throw new UnusableInputException(path, settings.Receivers is []
                ? "it lists no [[receivers]]; add one"
                : $"it lists no receiver \"{name}\" ({Spelling.Suggest(name!, settings.Receivers.Select(one => one.Name))})");
        }

        var time = TimeProvider.System;
        var attempts = await Task.WhenAll(chosen.Select(async one =>
        {
            using var receiver = Receiver.Open(one, settings.Http, new DataOrigin(IsSimulated: false), time);
            var message = Wording.Test(
                instrument ?? one.Instruments.FirstOrDefault("MsiMonitor"), parsed.GetValue(_severity), time.GetUtcNow());
            return !receiver.Wants(message) ? new Attempt(one.Name, Result.NotRouted, Problem: null)
                : await receiver.TrySendAsync(message, cancellation) is { } failure ? new Attempt(one.Name, Result.Failed, failure.Cause)
                : new Attempt(one.Name, Result.Delivered, Problem: null);
        }));

        if (parsed.GetValue(_json))
        {
            new Terminal(parsed).WriteJson(attempts);
        }
        else
        {
            Array.ForEach(attempts, parsed.InvocationConfiguration.Output.WriteLine);
        }

        var results = attempts.Select(attempt => attempt.Result).ToArray();
        return results.Contains(Result.Delivered) && !results.Contains(Result.Failed) ? ExitCode.Success : ExitCode.Warn;
    }

    private sealed record Attempt(string Receiver, Result Result, string? Problem)
    {
        public override string ToString() => $"{Receiver}: " + Result switch
        {
            Result.Delivered => "delivered.",
            Result.Failed => $"failed, since {Problem}.",
            _ => "not sent, since it does not take this instrument or severity.",
        };
    }
}
