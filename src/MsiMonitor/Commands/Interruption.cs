using System.CommandLine;

namespace MsiMonitor.Commands;

internal static class Interruption
{
    /// <summary>
    /// System.CommandLine listens for Ctrl-C only once an action has returned its task. Work done before that is killed outright and leaves
    /// its drafts behind, so this does it on another thread.
    /// </summary>
    public static void SetInterruptibleAction(this Command command, Func<ParseResult, CancellationToken, int> run) =>
        command.SetAction((invocation, cancellation) => Task.Run(() => run(invocation, cancellation), CancellationToken.None));
}
