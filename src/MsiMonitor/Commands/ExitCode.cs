namespace MsiMonitor.Commands;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Warn = 1;
    public const int Fail = 2;
    public const int UnusableInput = 3;

    /// <summary>What shells report for a process ended by Ctrl-C.</summary>
    public const int Interrupted = 130;
}
