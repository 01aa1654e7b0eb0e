using System.CommandLine;
using MsiMonitor.Commands;

namespace MsiMonitor.Tests.Commands;

public sealed class InterruptionTests
{
    [Fact]
    public async Task The_action_returns_its_task_while_the_work_goes_on_so_that_Ctrl_C_is_heard()
    {
        using var interrupt = new CancellationTokenSource();
        var command = new Command("wait");
        command.SetInterruptibleAction((_, cancellation) => cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(1)) ? 130 : 0);

        var running = command.Parse([]).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null }, interrupt.Token);
        await interrupt.CancelAsync();

        Assert.Equal(130, await running);
    }
}
