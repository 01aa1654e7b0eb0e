using System.CommandLine;
using MsiMonitor.Service.Backups;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

internal sealed class BackupCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "The zip to write. An older one is replaced once it is whole." };
    private readonly ServeArguments _serve = new();

    private readonly Option<bool> _withoutSpool = new("--without-spool")
    {
        Description = "Leave out the tiles that came over MQTT, which are large.",
    };

    public BackupCommand()
        : base("backup", "Write all that the service has stored into one zip. The service may be running.")
    {
        Add(_file);
        Array.ForEach<Option>([_serve.Config, _serve.Data, _withoutSpool], Add);
        SetAction((parsed, cancellation) =>
        {
            var (path, root) = (ServeFlags.Resolve(_file.Name, parsed.GetRequiredValue(_file)), _serve.DataFolder(parsed));
            if (Folders.Contains(root, path))
            {
                throw new UnusableInputException(path, "it would lie in the data folder; choose a place on another disk");
            }

            var (backup, runs) = (new Backup(root, withSpool: !parsed.GetValue(_withoutSpool)), 0);
            new ResultFile(path, inputs: []).Write(draft => runs = backup.WriteTo(draft, cancellation));
            parsed.InvocationConfiguration.Output.WriteLine(
                $"Wrote {path}: {runs} run{(runs == 1 ? "" : "s")}, {new FileInfo(path).Length / 1e6:0.0} MB.");
            return Task.FromResult(ExitCode.Success);
        });
    }
}
