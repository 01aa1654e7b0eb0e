namespace MsiMonitor.Service.Runs;

/// <summary>How long a run has been quiet, measured on timestamps, so that setting the clock neither stalls nor ends it.</summary>
/// <param name="age">How long before now the run's files last changed.</param>
internal sealed class RunClock(TimeProvider time, TimeSpan age)
{
    private (long At, TimeSpan Age) _changed = (time.GetTimestamp(), age);
    private (long At, TimeSpan Age) _ended;
    private long _heardAt = time.GetTimestamp();

    /// <summary>When the run's files last changed.</summary>
    public DateTimeOffset ChangedAt { get; private set; } = time.GetUtcNow() - age;

    /// <summary>Includes the time before the service started, so an old run in a backlog ends at once.</summary>
    public TimeSpan SinceChange => Since(_changed);

    /// <summary>Since the end was announced or the files last changed, whichever came later.</summary>
    public TimeSpan SinceEnd => Since(_ended) < SinceChange ? Since(_ended) : SinceChange;

    /// <summary>Only what this process has witnessed, so that another machine's clock cannot raise an alert.</summary>
    public TimeSpan Silence => time.GetElapsedTime(_heardAt);

    public void Changed(TimeSpan ago)
    {
        (_changed, ChangedAt) = ((time.GetTimestamp(), ago), time.GetUtcNow() - ago);
        Heard();
    }

    public void Restore(DateTimeOffset changedAt)
    {
        Changed(TimeSpan.FromTicks(Math.Max(0, (time.GetUtcNow() - changedAt).Ticks)));
        ChangedAt = changedAt;
    }

    public void Ended(TimeSpan ago) => _ended = (time.GetTimestamp(), ago);

    public void Heard() => _heardAt = time.GetTimestamp();

    private TimeSpan Since((long At, TimeSpan Age) moment) => time.GetElapsedTime(moment.At) + moment.Age;
}
