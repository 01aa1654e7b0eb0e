using System.CommandLine;
using MsiMonitor.Service.Backups;

namespace MsiMonitor.Commands;

internal sealed class RestoreCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "A zip that backup wrote." };
    private readonly ServeArguments _serve = new();

    public RestoreCommand()
        : base("restore", "Unpack a backup into a data folder that is new or empty.")
    {
        Add(_file);
        Array.ForEach<Option>([_serve.Config, _serve.Data], Add);
        SetAction((parsed, cancellation) =>
        {
            var root = _serve.DataFolder(parsed);
            var runs = Restoration.Unpack(parsed.GetRequiredValue(_file), root, cancellation);
            parsed.InvocationConfiguration.Output.WriteLine($"Restored {runs} run{(runs == 1 ? "" : "s")} to {root}.");
            return Task.FromResult(ExitCode.Success);
        });
    }
}
