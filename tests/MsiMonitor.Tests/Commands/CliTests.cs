using MsiMonitor.Commands;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Commands;

public class CliTests
{
    [Fact]
    public void Every_command_is_listed_under_its_own_name() =>
        Assert.Equal(Cli.Commands.Keys, Cli.Commands.Values.Select(build => build().Name));

    [Fact]
    public async Task An_unknown_argument_exits_3_and_is_named()
    {
        var result = await CommandResult.RunAsync("frobnicate");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("frobnicate", result.Error);
        Assert.Empty(result.Output);
    }
}
