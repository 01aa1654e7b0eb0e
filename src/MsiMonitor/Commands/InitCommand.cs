using System.CommandLine;
using System.Security.Cryptography;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Commands;

/// <summary>Writes the configuration file with which serve does what it would do with the same flags.</summary>
internal sealed class InitCommand : Command
{
    private const string TokenFile = "token.txt";

    private readonly ServeArguments _serve = new();

    public InitCommand()
        : base("init", "Write a commented configuration file that holds these flags of serve. It never overwrites one.")
    {
        (_serve.Config.Description, _serve.Config.DefaultValueFactory) = ("The file to write.", _ => "msi-monitor.toml");
        Array.ForEach(_serve.Options, Add);
        SetAction(parsed => Run(_serve.Flags(parsed), parsed.InvocationConfiguration.Output));
    }

    private static int Run(ServeFlags flags, TextWriter output)
    {
        var path = ServeFlags.Resolve("--config", flags.Config!);
        var settings = (flags with { Config = null }).ToDraft();
        if (Path.Exists(path))
        {
            throw new UnusableInputException(path, "it is already there and is left as it is; edit it, or name another with --config");
        }

        if (Array.Find(settings.Instruments, instrument => Folders.Contains(instrument.Folder!, path)) is { } watched)
        {
            throw new UnusableInputException(
                path, $"it would lie in the watched folder {watched.Folder}, where nothing may be written; name another with --config");
        }

        var text = Compose(flags, settings);
        var token = Path.Combine(Path.GetDirectoryName(path)!, TokenFile);
        if (settings.Http.IsShared && !Path.Exists(token))
        {
            Create(token, RandomNumberGenerator.GetHexString(48, lowercase: true) + "\n", isSecret: true);
            output.WriteLine($"Wrote {token}. People sign in with what it holds.");
        }

        Create(path, text, isSecret: false);
        var todo = settings is { Instruments: [], Mqtt.IsEnabled: false } ? "List an instrument or a broker in it. " : "";
        var config = flags.Config!.Contains(' ') ? $"\"{flags.Config}\"" : flags.Config;
        output.WriteLine($"Wrote {path}. {todo}Next:");
        output.WriteLine($"  msi-monitor doctor --config {config}");
        output.WriteLine($"  msi-monitor serve --config {config}");
        return ExitCode.Success;
    }

    private static string Compose(ServeFlags flags, ServiceSettings settings) => new SettingsTemplate()
        .Set("data_folder", flags.Data is null ? null : settings.DataFolder)
        .Set("urls", flags.Urls is [_, ..] ? settings.Http.Urls : null)
        .Set("token_file", settings.Http.IsShared ? TokenFile : null)
        .Set("broker", settings.Mqtt.Broker)
        .Set("embedded", settings.Mqtt.Embedded ? true : null)
        .With(settings.Instruments)
        .ToString();

    private static void Create(string path, string text, bool isSecret)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (isSecret && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var file = new StreamWriter(path, options);
            file.Write(text.ReplaceLineEndings());
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw OutputFile.Explain(path, problem);
        }
    }
}
