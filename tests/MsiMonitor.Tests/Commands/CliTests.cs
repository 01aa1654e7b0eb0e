using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Commands;

public class CliTests
{
    [Fact]
    public async Task An_unknown_argument_exits_3_and_is_named()
    {
        var result = await CommandResult.RunAsync("frobnicate");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("frobnicate", result.Error);
        Assert.Empty(result.Output);
    }
}
