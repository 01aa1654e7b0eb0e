namespace MsiMonitor.Tests.Support;

/// <summary>The real clock, whose time of day can be set as an administrator would. Timers and timestamps go on undisturbed.</summary>
internal sealed class SettableClock : TimeProvider
{
    public TimeSpan Error { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Error;
}
