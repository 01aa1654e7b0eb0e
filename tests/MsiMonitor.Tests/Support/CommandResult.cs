using System.Text.Json;
using MsiMonitor.Commands;

namespace MsiMonitor.Tests.Support;

/// <summary>What a command printed and returned, run inside the test process.</summary>
internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public static async Task<CommandResult> RunAsync(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var exitCode = await Cli.RunAsync(args, output, error);
        return new CommandResult(exitCode, output.ToString(), error.ToString());
    }
}
