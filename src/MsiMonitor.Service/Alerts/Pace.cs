namespace MsiMonitor.Service.Alerts;

/// <summary>
/// Chooses what a receiver gets next, so that nobody is flooded and nothing is dropped: a token bucket whose excess is folded.
/// </summary>
internal sealed class Pace(int burst, TimeProvider time)
{
    private const int MostFolded = 500;

    private static readonly TimeSpan Refill = TimeSpan.FromMinutes(1);

    /// <summary>How long the news of an old run waits for that of others.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMinutes(15);

    private (double Tokens, long At) _bucket = (burst, time.GetTimestamp());

    private double Tokens => Math.Min(burst, _bucket.Tokens + (time.GetElapsedTime(_bucket.At) / Refill));

    /// <summary>The messages to send as one; none if it is too early for any.</summary>
    public Notification[] Next(Notification[] waiting)
    {
        var byAge = waiting.ToLookup(message => message.Kind == NotificationKind.RunCaughtUp);
        var (fresh, old, tokens) = (byAge[false].ToArray(), byAge[true].ToArray(), Tokens);
        var foldable = fresh.Where(message => message.Kind != NotificationKind.Report).ToArray();
        return tokens < 1 ? []
            : fresh.Length > tokens && foldable is [_, ..] ? [.. foldable.Take(MostFolded)]
            : fresh is [var first, ..] ? [first]
            : old is [var oldest, ..] && (time.GetUtcNow() - oldest.At).Duration() >= Gathering ? [.. old.Take(MostFolded)]
            : [];
    }

    public void Spend() => _bucket = (Tokens - 1, time.GetTimestamp());
}
